using System.Runtime.InteropServices;

namespace FairTS.Orchestrator;

/// <summary>The mean and tail of any number of slowdowns, in bounded memory.</summary>
internal sealed class SlowdownHistogram
{
    // So the values in a bucket differ by 9% at most.
    private const int BucketsPerDoubling = 8;

    private readonly Dictionary<int, (long Count, double Largest)> _buckets = [];
    private double _sum;

    public long Count { get; private set; }

    /// <summary>NaN while empty.</summary>
    public double Mean => _sum / Count;

    public void Add(double slowdown)
    {
        AddToBucket((int)Math.Floor(Math.Log2(slowdown) * BucketsPerDoubling), 1, slowdown);
        _sum += slowdown;
    }

    public void Add(SlowdownHistogram other)
    {
        foreach (var (bucket, (count, largest)) in other._buckets)
            AddToBucket(bucket, count, largest);
        _sum += other._sum;
    }

    /// <summary>The largest value seen in the bucket that holds the percentile; NaN while empty.</summary>
    public double Percentile(double fraction)
    {
        var remaining = Math.Ceiling(fraction * Count);
        foreach (var (_, (count, largest)) in _buckets.OrderBy(bucket => bucket.Key))
        {
            if ((remaining -= count) <= 0)
                return largest;
        }

        return double.NaN;
    }

    private void AddToBucket(int index, long count, double largest)
    {
        ref var bucket = ref CollectionsMarshal.GetValueRefOrAddDefault(_buckets, index, out _);
        bucket = (bucket.Count + count, Math.Max(bucket.Largest, largest));
        Count += count;
    }
}
