using FairTS.Scheduling.Model;

namespace FairTS.Benchmarks;

/// <summary>
/// All tasks arrive in one step, so both queues have the same mix, and one is ten times the other all
/// the way down.
/// </summary>
internal static class QueueRow
{
    private const int Short = 10_000;
    private const int Long = 100_000;

    private static readonly (string Name, Guards Guards)[] Settings =
    [
        ("no guards", Guards.None),

        // Under max-wait nearly all of a burst is overdue, which would hide the cost of fair share.
        ("fair-share", new Guards { FairShare = true }),
        ("fair-share, max-wait", new Guards { FairShare = true, MaxWait = 300 }),
    ];

    public static void OfFogTasks() => Run([.. Burst()]);

    /// <summary>Each amount is up to a tenth less, so that hardly two tasks demand the same.</summary>
    public static void OfDistinctTasks()
    {
        var random = new SeededRandom(1);
        Resources Varied(Resources demand) => Resources.Parse(string.Join(',', demand.Select(pool =>
            $"{pool.Key}={(long)(pool.Value.Milli * (1 - random.NextDouble() / 10))}m")));

        Run([.. Burst().Select(task => task with { Demand = Varied(task.Demand) })]);
    }

    private static IEnumerable<TaskSpec> Burst() => Fog.Tasks(Long).Select(task => task with { Arrival = 0 });

    private static void Run(TaskSpec[] burst)
    {
        foreach (var policy in "sjf drf greedy learned".Split(' ').Select(Policies.Named))
        {
            foreach (var (name, guards) in Settings)
            {
                Timing.Warm(() => Timing.Simulate(burst[..Short], policy, guards), seconds: 0.5);
                var (few, many) = Timing.MedianPair(
                    () => Microseconds(burst[..Short], policy, guards),
                    () => Microseconds(burst, policy, guards));
                Report.Line(
                    $"{policy.Name}, {name}", $"{many:0.00} us, {many / few:0.00} times",
                    $"{Short:N0} waiting: {few:0.00} us", "at most 2 times", many <= 2 * few);
            }
        }
    }

    private static double Microseconds(TaskSpec[] tasks, IPolicy policy, Guards guards) =>
        1e6 / tasks.Length * Timing.ProcessorSeconds(() => Timing.Simulate(tasks, policy, guards));
}
