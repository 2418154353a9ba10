namespace FairTS.Benchmarks;

internal static class Timing
{
    /// <summary>Seconds of processor time in all threads, the collector's included, which is what the work takes on one core.</summary>
    public static double ProcessorSeconds(Action work)
    {
        GC.Collect();
        var before = Environment.CpuUsage.TotalTime;
        work();
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds;
    }

    /// <summary>
    /// Measures both in turn, three times, and returns the pair with the middle ratio. A machine's
    /// speed drifts, and so changes both figures of a pair alike.
    /// </summary>
    public static (double Baseline, double Figure) MedianPair(Func<double> baseline, Func<double> figure) =>
        Enumerable.Range(0, 3)
            .Select(_ => (Baseline: baseline(), Figure: figure()))
            .OrderBy(pair => pair.Figure / pair.Baseline)
            .ElementAt(1);

    /// <summary>Repeats the work until the runtime has compiled its final code.</summary>
    public static void Warm(Action work, double seconds = 1.5)
    {
        for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < seconds;)
            work();
    }

    /// <summary>A run that drops tasks must not pass for a fast one.</summary>
    public static void Simulate(TaskSpec[] tasks, IPolicy policy, Guards? guards = null, Capacity? site = null)
    {
        var finished = Simulator.Run(tasks, site ?? Fog.Scenario.Capacity, policy, guards).Figures.Finished;
        if (finished != tasks.Length)
            throw new InvalidOperationException($"{policy.Name} finished {finished} of {tasks.Length} tasks");
    }
}
