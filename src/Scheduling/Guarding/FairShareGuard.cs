namespace FairTS.Scheduling;

/// <summary>
/// Keeps a tenant that is above its share from taking what poorer tenants wait for. Each poorer tenant makes up to two claims:
/// its waiting demand now, if it has a task that fits, and its oldest task's demand in the first step in which that would fit.
/// </summary>
internal sealed class FairShareGuard(SiteView site)
{
    /// <summary>Keeps a tenant that holds exactly its share from counting as above it through rounding.</summary>
    private const double Tolerance = 1e-9;

    private readonly Limits _claims = new();

    public ReadOnlySpan<Limit> ClaimsOn(Tenant tenant) => _claims.First(tenant.Claims);

    /// <summary>Sorts the waiting tenants poorest first, and marks those that must yield.</summary>
    public void Rank()
    {
        var tenants = site.Queue.Tenants;

        // An insertion sort, because one start moves only one tenant.
        for (var i = 1; i < tenants.Length; i++)
        {
            for (var j = i; j > 0 && tenants[j].Share < tenants[j - 1].Share; j--)
                (tenants[j], tenants[j - 1]) = (tenants[j - 1], tenants[j]);
        }

        var equalShare = (1 + Tolerance) / site.Tenants.ActiveWeight;
        foreach (var tenant in tenants)
            (tenant.MustYield, tenant.Claims) = (tenant.Share > equalShare && tenant.Share > tenants[0].Share, 0);
    }

    /// <summary>Binds each tenant that must yield by the claims of all poorer ones.</summary>
    public void Claim()
    {
        var tenants = site.Queue.Tenants;
        Span<long> unclaimed = stackalloc long[site.Timeline.Free.Length];
        site.Timeline.Free.CopyTo(unclaimed);
        _claims.Clear();
        var poorer = 0;
        foreach (var tenant in tenants)
        {
            if (!tenant.MustYield)
                continue;
            for (; tenants[poorer].Share < tenant.Share; poorer++)
                AddClaims(tenants[poorer], unclaimed);
            tenant.Claims = _claims.Count;
        }
    }

    /// <summary>
    /// After the policy passes: a poorer tenant's task that fits, if its claim keeps another tenant from free capacity.
    /// Starting it settles the claim, so that a policy which ignores the poorer tenant cannot idle the site.
    /// </summary>
    public SiteTask? TaskToStart()
    {
        foreach (var tenant in site.Queue.Tenants)
        {
            if (tenant.Claims == 0 || tenant.Waiting.FirstFitting(site.OpenRoom, TaskOrder.Oldest) is not { } blocked)
                continue;
            foreach (ref readonly var claim in ClaimsOn(tenant))
            {
                if (claim.Step == site.Now && !Room.Within(blocked.Need.Amounts, 1, claim.Spare))
                    return claim.For!.Waiting.FirstFitting(site.RoomFor(claim.For), TaskOrder.Oldest);
            }
        }

        return null;
    }

    private void AddClaims(Tenant tenant, Span<long> unclaimed)
    {
        if (tenant.Waiting.FirstFitting(site.RoomFor(tenant), TaskOrder.Oldest) is not null)
        {
            for (var place = 0; place < unclaimed.Length; place++)
                unclaimed[place] = (long)Int128.Max(unclaimed[place] - tenant.Waiting.Demand[place], 0);
            _claims.Add(site.Now, unclaimed, tenant);
        }

        var oldest = tenant.Waiting.Oldest;
        if (oldest == site.MaxWait.Reserved || site.OpenRoom.Admits(oldest.Need.Amounts, 1, oldest.Length))
            return;
        Span<long> spare = stackalloc long[unclaimed.Length];
        var start = site.Timeline.EarliestStart(oldest, 1, site.Now, site.Now);
        site.Timeline.SpareBeside(oldest, site.Now, start, spare);
        _claims.Add(start, spare, tenant);
    }
}
