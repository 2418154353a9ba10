using FairTS.Scheduling.Model;
using FairTS.Scheduling.Stepping;

namespace FairTS.Scheduling;

/// <summary>Schedules a list of tasks with the engine of the live server, as fast as it can.</summary>
public static class Simulator
{
    /// <summary>
    /// Runs until every task has ended. Tasks that arrive in the same step keep their order.
    /// </summary>
    /// <param name="seed">Feeds the policies that draw random numbers.</param>
    /// <exception cref="BadInputException">An arrival is negative or above 10^15.</exception>
    public static SimulationResult Run(
        IEnumerable<TaskSpec> tasks, Capacity capacity, IPolicy policy, Guards? guards = null, long seed = 0) =>
        Run(tasks, new Engine(capacity, policy, guards, seed));

    /// <param name="engine">A new one, which the caller may listen to.</param>
    internal static SimulationResult Run(IEnumerable<TaskSpec> tasks, Engine engine)
    {
        var specs = InArrivalOrder(tasks);
        var taken = new SiteTask[specs.Length];
        for (var i = 0; i < specs.Length; i++)
        {
            engine.AdvanceTo(specs[i].Arrival);
            taken[i] = engine.Submit(specs[i]);
        }

        engine.Drain();
        return new SimulationResult(taken, engine.Figures, engine.TenantFigures());
    }

    internal static TaskSpec[] InArrivalOrder(IEnumerable<TaskSpec> tasks)
    {
        var specs = tasks.ToArray();
        var sorted = true;
        for (var i = 0; i < specs.Length; i++)
        {
            if (specs[i].Arrival is < 0 or > TaskSpec.MaxArrival)
                throw new BadInputException(
                    $"task {Names.Quote(specs[i].Id)}: arrival must be from 0 to {TaskSpec.MaxArrival}, not {specs[i].Arrival}");
            sorted &= i == 0 || specs[i - 1].Arrival <= specs[i].Arrival;
        }

        return sorted ? specs : [.. specs.OrderBy(spec => spec.Arrival)];
    }
}
