namespace FairTS.Benchmarks;

internal static class SimulatorRow
{
    public static void Run()
    {
        var tasks = Fog.Scenario.Generate(seed: 1).ToArray();
        var baseline = TasksPerSecond(tasks, "fifo");
        foreach (var (policy, target) in new[] { ("sjf", 1_000_000), ("learned", 100_000) })
        {
            var rate = TasksPerSecond(tasks, policy);
            Report.Line(policy, $"{rate:N0} tasks/s", $"fifo: {baseline:N0} tasks/s", $"at least {target:N0}", rate >= target);
        }
    }

    private static double TasksPerSecond(TaskSpec[] tasks, string name)
    {
        const int Repeats = 10;
        var policy = Policies.Named(name);
        void Simulate()
        {
            for (var repeat = 0; repeat < Repeats; repeat++)
                Timing.Simulate(tasks, policy);
        }

        Timing.Warm(Simulate);
        return Repeats * tasks.Length / Report.Median(Enumerable.Range(0, 5).Select(_ => Timing.ProcessorSeconds(Simulate)));
    }
}
