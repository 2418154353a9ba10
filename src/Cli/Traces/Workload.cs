using FairTS.Scheduling;
using FairTS.Workloads;

namespace FairTS.Cli;

/// <summary>Tasks in order of arrival, with the site that they are meant for. It has either a trace or a scenario.</summary>
internal sealed record Workload(string Name, List<TaskSpec> Tasks, SiteSettings Site, Trace? Trace, Scenario? Scenario)
{
    /// <summary>The user's capacity, or else the scenario's. For a raw log without one it chooses, and says so: ask once.</summary>
    public Capacity ResolveCapacity()
    {
        if (Site.Capacity is { } given)
            return given;
        var fitting = new OfferedLoad(Tasks).CapacityFor(OfferedLoad.UsualLoad);
        if (Trace is { Format: TraceFormat.Plain })
            throw new BadInputException(
                $"give the site's --capacity. For a load of at most {OfferedLoad.UsualLoad * 100}%, try --capacity {fitting}");

        // Headers are often wrong about their machine, which shows in jobs that it could not have run.
        var logged = Trace?.LoggedCapacity is { } machine && Tasks.TrueForAll(task => task.Demand["cpu"].Milli <= machine.Pools["cpu"].Milli)
            ? machine
            : null;
        Terminal.Note(logged is null
            ? $"note: no --capacity was given, so using {fitting}, for a load of at most {OfferedLoad.UsualLoad * 100}%"
            : $"note: no --capacity was given, so using {logged}, as the log's header says");
        return logged ?? Capacity.Parse(fitting);
    }
}
