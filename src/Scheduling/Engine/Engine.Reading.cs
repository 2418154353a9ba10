namespace FairTS.Scheduling;

// What callers can read between steps.
internal sealed partial class Engine
{
    public Capacity Capacity => _site.Capacity;

    public Figures Figures => _ledger.FiguresAt(Now);

    public int WaitingCount => _site.Queue.Count;

    public int BookedCount => _site.Timeline.BookedCount;

    public int RunningCount => _site.Timeline.RunningCount;

    public int TenantCount => _site.Tenants.All.Count;

    /// <summary>How often a policy has been asked.</summary>
    public long Decisions => _stepper.Decisions;

    public double CurrentFairness => _site.Queue.Fairness();

    public double CurrentRunningVariance => _ledger.RunningVariance;

    /// <summary>Oldest first, and lazy: do not give commands while reading it.</summary>
    public IEnumerable<SiteTask> Waiting => _site.Waiting;

    /// <summary>A copy, soonest to end first.</summary>
    public IReadOnlyList<SiteTask> Running => [.. _site.Timeline.Running()];

    /// <summary>A copy, soonest to start first.</summary>
    public IReadOnlyList<SiteTask> Booked => [.. _site.Timeline.Booked()];

    public bool HasTenant(string tenant) => _site.Tenants.Find(tenant) is not null;

    public int WaitingOf(string tenant) => _site.Tenants.Find(tenant)?.Waiting.Count ?? 0;

    /// <summary>Its tasks that are booked or running.</summary>
    public int RunningOf(string tenant) => _site.Tenants.Find(tenant) is { } known ? known.Live - known.Waiting.Count : 0;

    public WaitReason Explain(SiteTask task) => WaitReason.Of(task, _site, Policy);

    /// <summary>In order of name.</summary>
    public IReadOnlyList<TenantFigures> TenantFigures() =>
        [.. _site.Tenants.All.OrderBy(tenant => tenant.Name, StringComparer.Ordinal).Select(Ledger.FiguresOf)];

    /// <summary>The pools in order of name, then the link if it has a limit.</summary>
    public IReadOnlyList<PoolUse> PoolUse()
    {
        var layout = _site.Layout;
        return [.. Enumerable.Range(0, Capacity.Bandwidth is null ? layout.Link : layout.Link + 1).Select(place =>
        {
            var used = place == layout.Link && _site.Now < Now - 1 ? 0 : layout.Sizes[place] - _site.Timeline.Free[place];
            return new PoolUse(layout.NameOf(place), Amount.FromMilli(layout.Sizes[place]), Amount.FromMilli(Math.Min(used, Amount.MaxMilli)));
        })];
    }
}
