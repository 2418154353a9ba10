using FairTS.CustomPolicy;
using FairTS.Scheduling;

var capacity = Capacity.Parse("cpu=16");
var tasks = Enumerable.Range(0, 1000).Select(index => new TaskSpec
{
    Id = $"task-{index}",
    Arrival = index * 3,
    Length = 2 + index * 7 % 19,
    Overhead = 0.5m,
    Demand = Resources.Parse($"cpu={1 + index % 4}"),
}).ToList();

foreach (var policy in new[] { Policies.Named("sjf"), new DoubleWhenQuiet() })
{
    var figures = Simulator.Run(tasks, capacity, policy).Figures;
    Console.WriteLine($"{policy.Name}: {figures.Finished} finished, mean slowdown {figures.MeanSlowdown:0.000}");
}
