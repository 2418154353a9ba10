namespace FairTS.DeviceEmulator;

/// <summary>Percentiles of any number of times in fixed memory. It is not thread-safe.</summary>
internal sealed class LatencyHistogram
{
    private const int BucketsPerDoubling = 16;

    private readonly long[] _counts = new long[64 * BucketsPerDoubling];
    private long _total;

    public void Add(TimeSpan time)
    {
        _counts[(int)Math.Ceiling(Math.Log2(Math.Max(1, time.Ticks)) * BucketsPerDoubling)]++;
        _total++;
    }

    /// <summary>The upper edge of the bucket that holds the percentile, which is at most 5% too high; zero if there are no times.</summary>
    public TimeSpan Percentile(double percent)
    {
        var (bucket, left) = (-1, (long)Math.Ceiling(_total * percent / 100));
        while (left > 0)
            left -= _counts[++bucket];
        return TimeSpan.FromTicks(bucket < 0 ? 0 : (long)Math.Ceiling(Math.Pow(2, (double)bucket / BucketsPerDoubling)));
    }
}
