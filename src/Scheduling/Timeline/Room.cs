using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FairTS.Scheduling;

/// <summary>A task that would still be running in <paramref name="Step"/> may take no more than <paramref name="Spare"/>.</summary>
/// <param name="For">The tenant whose claim this is, if it is one.</param>
internal readonly record struct Limit(long Step, long[] Spare, Tenant? For = null);

/// <summary>A list of limits that is rebuilt often, and so keeps its vectors.</summary>
internal sealed class Limits
{
    private readonly List<Limit> _items = [];

    public int Count { get; private set; }

    public ReadOnlySpan<Limit> First(int count) => CollectionsMarshal.AsSpan(_items)[..count];

    public void Clear() => Count = 0;

    public void Add(long step, ReadOnlySpan<long> spare, Tenant? tenant = null)
    {
        if (Count == _items.Count)
            _items.Add(new Limit(0, []));
        var vector = _items[Count].Spare.Length == spare.Length ? _items[Count].Spare : new long[spare.Length];
        for (var place = 0; place < vector.Length; place++)
            vector[place] = Math.Max(spare[place], 0);
        _items[Count++] = new Limit(step, vector, tenant);
    }
}

/// <summary>Poorer tenants' claims on a tenant. They do not bind a grant within <paramref name="allowance"/>, the rest of its own share.</summary>
internal readonly ref struct Claims(ReadOnlySpan<Limit> limits, long[] allowance)
{
    public ReadOnlySpan<Limit> Limits { get; } = limits;

    /// <summary>The first claim that a grant until <paramref name="finish"/> would break, or -1.</summary>
    public int Broken(ReadOnlySpan<long> need, int multiple, long finish) =>
        Limits.IsEmpty || Room.Within(need, multiple, allowance) ? -1 : Room.Broken(Limits, need, multiple, finish);
}

/// <summary>What a task that starts now may take: what is free, less what bookings and other tenants' claims need later.</summary>
internal readonly ref struct Room(long now, long[] free, ReadOnlySpan<Limit> bookings, Claims claims)
{
    private readonly ReadOnlySpan<Limit> _bookings = bookings;
    private readonly Claims _claims = claims;

    /// <summary>Whether a multiple of a need is within a vector. The link, which comes last, is not multiplied.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool Within(ReadOnlySpan<long> need, int multiple, ReadOnlySpan<long> spare) => Lacking(need, multiple, spare) < 0;

    /// <summary>The first place in which the vector is too small, or -1. A pool that shrank below its use is negative, and still holds a need of 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Lacking(ReadOnlySpan<long> need, int multiple, ReadOnlySpan<long> spare)
    {
        var link = need.Length - 1;
        for (var pool = 0; pool < link; pool++)
        {
            if (need[pool] * multiple > spare[pool] && need[pool] > 0)
                return pool;
        }

        return need[link] > spare[link] && need[link] > 0 ? link : -1;
    }

    /// <summary>The first limit that a task which runs until <paramref name="finish"/> would break, or -1.</summary>
    public static int Broken(ReadOnlySpan<Limit> limits, ReadOnlySpan<long> need, int multiple, long finish)
    {
        for (var i = 0; i < limits.Length; i++)
        {
            if (finish > limits[i].Step && !Within(need, multiple, limits[i].Spare))
                return i;
        }

        return -1;
    }

    public bool Admits(ReadOnlySpan<long> need, int multiple, long duration) =>
        Within(need, multiple, free)
        && (_bookings.IsEmpty || Broken(_bookings, need, multiple, now + duration) < 0)
        && _claims.Broken(need, multiple, now + duration) < 0;
}
