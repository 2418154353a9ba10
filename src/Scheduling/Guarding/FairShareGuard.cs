namespace FairTS.Scheduling;

/// <summary>
/// Keeps a grant that leaves a tenant above its share from taking what poorer tenants wait for within theirs. Each makes up to
/// two claims: a present one for its tasks that fit, and a future one for its oldest task, in the first step in which that would fit.
/// </summary>
internal sealed class FairShareGuard(SiteView site)
{
    /// <summary>A tenant with this many tasks that fit claims all that it waits for, which spares a scan.</summary>
    private const int CountedTasks = 4;

    /// <summary>The room of a task that the policy holds back may be lent until the task has waited this many times its length.</summary>
    private const int LendingLengths = 2;

    private readonly Limits _claims = new();
    private double _level;
    private bool _hasPresentClaim;
    private bool _lifted;

    public Claims ClaimsOn(Tenant tenant) => new(_claims.First(_lifted ? 0 : tenant.Claims), tenant.Allowance);

    /// <summary>Sorts the waiting tenants poorest first, and marks those whose oldest task must yield to a poorer tenant.</summary>
    public void Rank()
    {
        var tenants = site.Queue.Tenants;

        // An insertion sort, because one start moves only one tenant.
        for (var i = 1; i < tenants.Length; i++)
        {
            for (var j = i; j > 0 && IsPoorer(tenants[j], tenants[j - 1]); j--)
                (tenants[j], tenants[j - 1]) = (tenants[j - 1], tenants[j]);
        }

        _level = tenants[^1].Share > tenants[0].Share ? FairLevel.Of(site) : double.PositiveInfinity;
        foreach (var tenant in tenants)
            (tenant.MustYield, tenant.Claims) = (tenant.Share > tenants[0].Share && !IsWithinShare(tenant.Waiting.Oldest), 0);
    }

    /// <summary>Binds each tenant by the claims of all poorer ones.</summary>
    public void Claim()
    {
        _claims.Clear();
        _hasPresentClaim = false;
        if (double.IsInfinity(_level))
            return;

        var tenants = site.Queue.Tenants;
        Span<long> unclaimed = stackalloc long[site.Timeline.Free.Length];
        site.Timeline.Free.CopyTo(unclaimed);
        var poorer = 0;
        foreach (var tenant in tenants)
        {
            for (; tenants[poorer].Share < tenant.Share && tenants[poorer].Share <= _level; poorer++)
            {
                ClaimWhatFits(tenants[poorer], unclaimed);
                ClaimForOldest(tenants[poorer]);
            }

            tenant.Claims = _claims.Count;
            for (var pool = 0; pool < tenant.Held.Length; pool++)
                tenant.Allowance[pool] = tenant.Share > _level ? 0 : (long)(Math.Min(_level * tenant.Weight, 1) * site.Layout.Sizes[pool]) - tenant.Held[pool];
            tenant.Allowance[^1] = tenant.Share > _level ? 0 : long.MaxValue;
        }
    }

    /// <summary>
    /// After a pass, so that claimed capacity does not lie unused: asks the policy what it would start without the claims.
    /// If a poorer tenant's task that fits stands in the way, that task starts instead, unless its room can be lent.
    /// </summary>
    public (Decision Start, StartCause Cause) Settle(IPolicy policy)
    {
        if (!_hasPresentClaim)
            return default;
        _lifted = true;
        var wish = policy.Decide(site);
        var start = wish.Task is null ? null : site.EarliestStart(wish.Task, wish.Multiple);
        _lifted = false;
        if (wish.Task is not { } task || start is null || Room.Within(task.Need.Amounts, wish.Multiple, task.Tenant.Allowance))
            return default;

        // A tenant that wants the whole site would never give a loan back.
        var startsNow = start == site.Now && (wish.Step ?? start) == start;
        var (finish, mayBorrow, borrows, barred) = (start + task.Spec.Duration(wish.Multiple), startsNow && task.Tenant.Wanted < 1, false, false);
        foreach (ref readonly var claim in ClaimsOn(task.Tenant).Limits)
        {
            if (finish <= claim.Step || Room.Within(task.Need.Amounts, wish.Multiple, claim.Spare))
                continue;
            if (claim.Step > site.Now)
                barred = true;
            else if (mayBorrow && finish <= claim.For!.LendsUntil)
                borrows = true;
            else
                return (Decision.Start(claim.For!.Claimed), StartCause.FairShare);
        }

        return borrows && !barred ? (wish, StartCause.Policy) : default;
    }

    private static bool IsPoorer(Tenant first, Tenant second) =>
        first.Share != second.Share ? first.Share < second.Share : first.Waiting.Oldest.Sequence < second.Waiting.Oldest.Sequence;

    /// <summary>A tenant that holds nothing may claim any task, or one larger than its share could never be claimed.</summary>
    private bool IsWithinShare(SiteTask task) => task.Tenant.HeldFraction == 0 || task.Tenant.HeldFraction + task.Need.PoolShare <= _level * task.Tenant.Weight;

    private void ClaimWhatFits(Tenant tenant, Span<long> unclaimed)
    {
        var (buffer, found, claimed) = (default(TaskBuffer), 0, 0);
        Span<SiteTask> fitting = buffer[..CountedTasks];
        tenant.Waiting.Search(site.OpenRoom, TaskOrder.Oldest, fitting, ref found);
        tenant.LendsUntil = long.MaxValue;
        foreach (var task in fitting[..found])
        {
            if (!IsWithinShare(task))
                continue;
            fitting[claimed++] = task;
            tenant.LendsUntil = Math.Min(tenant.LendsUntil, task.Arrival + LendingLengths * task.Length);
        }

        if (claimed == 0)
            return;
        for (var place = 0; place < unclaimed.Length; place++)
        {
            var demand = claimed == CountedTasks ? tenant.Waiting.Demand[place] : 0;
            foreach (var task in claimed == CountedTasks ? [] : fitting[..claimed])
                demand += task.Need.Amounts[place];
            unclaimed[place] = (long)Int128.Max(unclaimed[place] - demand, 0);
        }

        (tenant.Claimed, _hasPresentClaim) = (fitting[0], true);
        _claims.Add(site.Now, unclaimed, tenant);
    }

    private void ClaimForOldest(Tenant tenant)
    {
        var oldest = tenant.Waiting.Oldest;
        if (oldest == site.MaxWait.Reserved || !IsWithinShare(oldest) || site.OpenRoom.Admits(oldest.Need.Amounts, 1, oldest.Length))
            return;
        Span<long> spare = stackalloc long[site.Timeline.Free.Length];
        var start = site.Timeline.EarliestStart(oldest, 1, site.Now, site.Now);
        site.Timeline.SpareBeside(oldest, site.Now, start, spare);
        _claims.Add(start, spare, tenant);
    }
}
