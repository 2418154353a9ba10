namespace FairTS.Scheduling;

/// <summary>
/// Keeps a tenant that is above its share from taking what poorer tenants wait for. Each poorer tenant makes up to two claims:
/// what its tasks that fit need now, and its oldest task's demand in the first step in which that would fit.
/// </summary>
internal sealed class FairShareGuard(SiteView site)
{
    /// <summary>Keeps a tenant that holds exactly its share from counting as above it through rounding.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>A tenant with this many tasks that fit claims all that it waits for, which spares a scan.</summary>
    private const int CountedTasks = 4;

    private readonly Limits _claims = new();
    private bool _hasPresentClaim;
    private bool _lifted;

    public ReadOnlySpan<Limit> ClaimsOn(Tenant tenant) => _claims.First(_lifted ? 0 : tenant.Claims);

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
        _hasPresentClaim = false;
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
    /// After a pass: asks the policy what it would start without the claims. If a poorer tenant's task that fits is all that
    /// stands in the way, that task is returned to be started, so that a policy which ignores the poorer tenant cannot idle the site.
    /// </summary>
    public SiteTask? TaskToStart(IPolicy policy)
    {
        if (!_hasPresentClaim)
            return null;
        _lifted = true;
        var wish = policy.Decide(site);
        var wanted = wish.Task is { } task && site.EarliestStart(task, wish.Multiple) is not null ? task : null;
        _lifted = false;
        foreach (ref readonly var claim in wanted is null ? [] : ClaimsOn(wanted.Tenant))
        {
            if (claim.Step == site.Now && !Room.Within(wanted!.Need.Amounts, wish.Multiple, claim.Spare))
                return claim.For!.Waiting.FirstFitting(site.RoomFor(claim.For), TaskOrder.Oldest);
        }

        return null;
    }

    private void AddClaims(Tenant tenant, Span<long> unclaimed)
    {
        ClaimWhatFits(tenant, unclaimed);
        var oldest = tenant.Waiting.Oldest;
        if (oldest == site.MaxWait.Reserved || site.OpenRoom.Admits(oldest.Need.Amounts, 1, oldest.Length))
            return;
        Span<long> spare = stackalloc long[unclaimed.Length];
        var start = site.Timeline.EarliestStart(oldest, 1, site.Now, site.Now);
        site.Timeline.SpareBeside(oldest, site.Now, start, spare);
        _claims.Add(start, spare, tenant);
    }

    private void ClaimWhatFits(Tenant tenant, Span<long> unclaimed)
    {
        var (buffer, count) = (default(TaskBuffer), 0);
        Span<SiteTask> fitting = buffer[..CountedTasks];
        tenant.Waiting.Search(site.RoomFor(tenant), TaskOrder.Oldest, fitting, ref count);
        if (count == 0)
            return;
        for (var place = 0; place < unclaimed.Length; place++)
        {
            var demand = count == CountedTasks ? tenant.Waiting.Demand[place] : 0;
            foreach (var task in count == CountedTasks ? [] : fitting[..count])
                demand += task.Need.Amounts[place];
            unclaimed[place] = (long)Int128.Max(unclaimed[place] - demand, 0);
        }

        _claims.Add(site.Now, unclaimed, tenant);
        _hasPresentClaim = true;
    }
}
