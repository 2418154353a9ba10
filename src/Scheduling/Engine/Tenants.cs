using System.Runtime.InteropServices;

namespace FairTS.Scheduling;

/// <summary>What one tenant holds and waits for.</summary>
internal sealed class Tenant(Tenants site, TenantTotals totals)
{
    /// <summary>Tells this site's tasks from those of another, which a policy shared by both might propose.</summary>
    public Tenants Site { get; } = site;

    public TenantTotals Totals { get; } = totals;

    public string Name => Totals.Name;

    public double Weight { get; init; } = 1;

    public long[] Held { get; private set; } = [];

    /// <summary>The largest fraction of a pool that its running tasks hold.</summary>
    public double HeldFraction { get; private set; }

    public double Share => HeldFraction / Weight;

    /// <summary>Its tasks that are waiting, booked or running.</summary>
    public int Live { get; set; }

    public int Running { get; set; }

    public DemandIndex Waiting { get; private set; } = null!;

    /// <summary>Set by the fair-share guard: the largest fraction of a pool that it holds or waits for.</summary>
    public double Wanted { get; set; }

    /// <summary>Set by the fair-share guard: its oldest task would leave it above its share while a poorer tenant waits.</summary>
    public bool MustYield { get; set; }

    /// <summary>Set by the fair-share guard: the oldest task of its present claim.</summary>
    public SiteTask? Claimed { get; set; }

    /// <summary>Set by the fair-share guard: until when the room of its tasks that fit may be lent.</summary>
    public long LendsUntil { get; set; }

    /// <summary>Set by the fair-share guard: what it can still take within its share.</summary>
    public long[] Allowance { get; private set; } = [];

    /// <summary>How many of the fair-share guard's claims bind it.</summary>
    public int Claims { get; set; }

    public void Clear(Layout layout)
    {
        (Held, Allowance, Waiting) = (new long[layout.Link], new long[layout.Sizes.Length], new DemandIndex(layout));
        (HeldFraction, Live, Running, MustYield, Claims) = (0, 0, 0, false, 0);
    }

    /// <summary>Adds a multiple of a need to what it holds; a negative one takes it away.</summary>
    public void Hold(Layout layout, long[] need, int multiple)
    {
        var (held, fraction) = (Held, 0.0);
        for (var pool = 0; pool < held.Length; pool++)
            fraction = Math.Max(fraction, layout.Fraction(pool, held[pool] += multiple * need[pool]));
        HeldFraction = fraction;
    }
}

/// <summary>Every tenant that the site knows.</summary>
internal sealed class Tenants
{
    private readonly Dictionary<string, Tenant> _byName = [];
    private readonly List<Tenant> _active = [];

    public IReadOnlyCollection<Tenant> All => _byName.Values;

    /// <summary>The tenants that have a task waiting, booked or running.</summary>
    public ReadOnlySpan<Tenant> Active => CollectionsMarshal.AsSpan(_active);

    public double ActiveWeight { get; private set; }

    public Tenant? Find(string name) => _byName.GetValueOrDefault(name);

    public Tenant Add(TenantTotals totals, Layout layout, Guards guards)
    {
        var tenant = new Tenant(this, totals) { Weight = guards.WeightOf(totals.Name) };
        tenant.Clear(layout);
        return _byName[totals.Name] = tenant;
    }

    public void Join(Tenant tenant)
    {
        if (tenant.Live++ > 0)
            return;
        _active.Add(tenant);
        ActiveWeight += tenant.Weight;
    }

    public void Leave(Tenant tenant)
    {
        if (--tenant.Live > 0)
            return;
        _active.Remove(tenant);
        SumWeights();
    }

    public void Clear(Layout layout)
    {
        foreach (var tenant in All)
            tenant.Clear(layout);
        _active.Clear();
        ActiveWeight = 0;
    }

    public bool Forget(string name) => Find(name)?.Live == 0 && _byName.Remove(name);

    // Summed afresh, because subtracting a weight of a million from the sum would wipe out one of a thousandth.
    private void SumWeights()
    {
        ActiveWeight = 0;
        foreach (var tenant in _active)
            ActiveWeight += tenant.Weight;
    }
}
