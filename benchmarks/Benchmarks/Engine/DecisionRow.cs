using FairTS.Scheduling.Inference;

namespace FairTS.Benchmarks;

/// <summary>Times whole decisions, from finding the candidates to the choice, in the states that a run of fog passes through.</summary>
internal static class DecisionRow
{
    public static void Run()
    {
        var tasks = Fog.Scenario.Generate(seed: 1).ToArray();
        using var torch = new TorchPolicy(ModelFile.Parse(Policies.ShippedModel("learned")));
        var ours = Measure(tasks, Policies.Named("learned"));
        var theirs = Measure(tasks, torch);
        var speedUp = theirs.Microseconds / ours.Microseconds;
        Report.Line(
            "time", $"{ours.Microseconds:0.00} us, {speedUp:0.0} times faster", $"TorchSharp: {theirs.Microseconds:0.00} us",
            "at least 5 times", speedUp >= 5);
        Report.Line("allocation", $"{ours.Bytes:0.###} bytes", $"TorchSharp: {theirs.Bytes:N0} bytes", "none", ours.Bytes == 0);
        Report.Note($"{ours.Count:N0} decisions with a candidate; through TorchSharp, {theirs.Count:N0}");
    }

    private static TimedPolicy Measure(TaskSpec[] tasks, IPolicy policy)
    {
        Timing.Warm(() => Timing.Simulate(tasks, new TimedPolicy(policy)));
        var runs = Enumerable.Range(0, 5).Select(_ => new TimedPolicy(policy)).ToList();
        runs.ForEach(run => Timing.Simulate(tasks, run));
        return runs.OrderBy(run => run.Microseconds).ElementAt(runs.Count / 2);
    }

    private sealed class TimedPolicy(IPolicy policy) : IPolicy
    {
        private long _ticks, _bytes;

        public string Name => policy.Name;

        public long Count { get; private set; }

        public double Microseconds => 1e6 * _ticks / Stopwatch.Frequency / Count;

        public double Bytes => (double)_bytes / Count;

        public Decision Decide(SiteView site)
        {
            var bytes = GC.GetAllocatedBytesForCurrentThread();
            var began = Stopwatch.GetTimestamp();
            var decision = policy.Decide(site);
            var ticks = Stopwatch.GetTimestamp() - began;
            _bytes += GC.GetAllocatedBytesForCurrentThread() - bytes;

            // When no task fits, no network runs.
            if (decision.Task is not null || decision.Step is not null)
            {
                _ticks += ticks;
                Count++;
            }

            return decision;
        }
    }
}
