using FairTS.Scheduling;

namespace FairTS.Orchestrator;

/// <summary>How a policy did in a shadow, in a replay or on the live site. shadow.proto explains the figures.</summary>
internal sealed record Trial(string Policy)
{
    public long Finished { get; init; }

    public int Waiting { get; init; }

    public double MeanSlowdown { get; init; }

    public double P99Slowdown { get; init; }

    /// <summary>In steps.</summary>
    public long LongestWait { get; init; }

    public double DominantShareVariance { get; init; }

    public double TenantFairness { get; init; } = 1;

    public string? DroppedReason { get; init; }
}

/// <summary>An engine's figures without what came before <paramref name="start"/>, so that a site's long past does not drown a comparison.</summary>
internal sealed class TrialScore(Totals start)
{
    private readonly SlowdownHistogram _slowdowns = new();
    private long _longestWait;

    public void Started(long wait) => _longestWait = Math.Max(_longestWait, wait);

    public void Finished(double slowdown) => _slowdowns.Add(slowdown);

    public Trial Of(Engine engine, string policy)
    {
        var now = engine.Checkpoint().Totals;
        var (finished, contended) = (now.Finished - start.Finished, now.ContendedSteps - start.ContendedSteps);
        return new Trial(policy)
        {
            Finished = finished,
            Waiting = engine.WaitingCount + engine.BookedCount,
            MeanSlowdown = finished > 0 ? (now.Slowdown - start.Slowdown) / finished : 0,
            P99Slowdown = finished > 0 ? _slowdowns.Percentile(0.99) : 0,
            LongestWait = _longestWait,
            DominantShareVariance = ShareVariance(now),
            TenantFairness = contended > 0 ? (now.Fairness - start.Fairness) / contended : 1,
        };
    }

    // The rule for joining the variances of two samples, solved for the second sample.
    private double ShareVariance(Totals now)
    {
        var started = now.Started - start.Started;
        if (started == 0)
            return 0;
        var shift = now.MeanShare - start.MeanShare;
        return Math.Max(0, now.ShareSpread - start.ShareSpread - shift * shift * start.Started * now.Started / started) / started;
    }
}
