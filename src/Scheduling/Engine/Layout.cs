using System.Collections.Immutable;

namespace FairTS.Scheduling;

/// <summary>A task's demand as a vector of a <see cref="Layout"/>.</summary>
/// <param name="Amounts">Thousandths per pool, then of the link.</param>
/// <param name="PoolShare">The largest fraction of a pool, at a multiple of 1.</param>
/// <param name="MostMultiple">The largest multiple that the task allows and the empty site could hold.</param>
internal readonly record struct Need(long[] Amounts, double PoolShare, double LinkShare, int MostMultiple)
{
    public double Share(int multiple) => Math.Max(multiple * PoolShare, LinkShare);
}

/// <summary>A capacity as a vector: the pools in order of name, then the link.</summary>
internal sealed class Layout
{
    private readonly ImmutableArray<string> _pools;
    private ImmutableArray<string> _lastNames = [];
    private int[] _lastPlaces = [];

    public Layout(Capacity capacity)
    {
        Capacity = capacity;
        _pools = capacity.Pools.Pools;
        Sizes = [.. capacity.Pools.Amounts.Select(amount => amount.Milli), capacity.Bandwidth?.Milli ?? 0];
    }

    public Capacity Capacity { get; }

    /// <summary>An unlimited link has size 0, and no task needs any of it.</summary>
    public long[] Sizes { get; }

    /// <summary>The place of the link, which is also the number of pools.</summary>
    public int Link => Sizes.Length - 1;

    public string NameOf(int place) => place == Link ? Capacity.LinkName : _pools[place];

    public int PlaceOf(string name) => name == Capacity.LinkName ? Link : _pools.IndexOf(name);

    /// <summary>The fraction that an amount is of a pool or the link; 0 of one that has no size.</summary>
    public double Fraction(int place, double amount) => Sizes[place] > 0 ? amount / Sizes[place] : 0;

    /// <param name="shortfall">Why even the empty site cannot hold the task, or null if it can.</param>
    public Need Resolve(TaskSpec spec, out string? shortfall)
    {
        shortfall = null;
        var amounts = new long[Sizes.Length];
        var places = PlacesOf(spec.Demand.Pools);
        for (var i = 0; i < places.Length; i++)
        {
            var amount = spec.Demand.Amounts[i];
            if (places[i] >= 0)
                amounts[places[i]] = amount.Milli;
            else if (amount.Milli > 0)
                shortfall ??= $"needs {Amount.Readable(amount.Milli)} of {Names.Quote(spec.Demand.Pools[i])}, and the site has no such pool";
        }

        amounts[Link] = Capacity.Bandwidth is null ? 0 : spec.Bandwidth.Milli;
        var poolShare = 0.0;
        var most = (long)Math.Min(spec.MaxMultiple ?? int.MaxValue, TaskSpec.LargestMultiple);
        for (var place = 0; place < amounts.Length; place++)
        {
            if (amounts[place] > Sizes[place])
                shortfall ??= Shortfall(place, amounts[place]);
            if (place < Link && amounts[place] > 0)
                (poolShare, most) = (Math.Max(poolShare, Fraction(place, amounts[place])), Math.Min(most, Sizes[place] / amounts[place]));
        }

        return new Need(amounts, poolShare, Fraction(Link, amounts[Link]), poolShare > 0 ? (int)most : 1);
    }

    private string Shortfall(int place, long amount) =>
        $"needs {Amount.Readable(amount)} {NameOf(place)}, {Amount.Readable(amount - Sizes[place])} more than the site's {Amount.Readable(Sizes[place])}";

    private int[] PlacesOf(ImmutableArray<string> names)
    {
        if (names != _lastNames && !names.AsSpan().SequenceEqual(_lastNames.AsSpan()))
            _lastPlaces = [.. names.Select(name => _pools.IndexOf(name))];
        _lastNames = names;
        return _lastPlaces;
    }
}
