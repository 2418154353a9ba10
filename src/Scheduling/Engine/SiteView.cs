namespace FairTS.Scheduling;

/// <summary>What a policy sees of a site. Everything that it says fits has passed the pools, the link, the bookings and the guards.</summary>
public sealed class SiteView
{
    internal SiteView(Capacity capacity, long seed)
    {
        Layout = new Layout(capacity);
        Timeline = new Timeline(Layout);
        (MaxWait, FairShare, RandomState) = (new MaxWaitGuard(this), new FairShareGuard(this), seed);
    }

    /// <summary>The step that is being decided.</summary>
    public long Now { get; internal set; }

    public Capacity Capacity => Layout.Capacity;

    /// <summary>How many tasks wait. A policy is only asked when there is at least one.</summary>
    public int WaitingCount => Queue.Count;

    /// <summary>The waiting tasks, oldest first. <see cref="FirstFitting(TaskOrder)"/> is far quicker on a long queue.</summary>
    public IEnumerable<SiteTask> Waiting => Queue.OldestFirst();

    internal Layout Layout { get; private set; }

    internal Timeline Timeline { get; private set; }

    internal WaitingQueue Queue { get; private set; } = new();

    internal Tenants Tenants { get; } = new();

    internal ArrivalHistory Arrivals { get; set; } = new();

    internal MaxWaitGuard MaxWait { get; }

    internal FairShareGuard FairShare { get; }

    internal Guards Guards { get; init; } = Guards.None;

    /// <summary>The last step in which a task arrived, started or ended.</summary>
    internal long LastChange { get; set; }

    internal long RandomState { get; set; }

    /// <summary>The room before any tenant's claim.</summary>
    internal Room OpenRoom => new(Now, Timeline.Free, Timeline.Limits, default);

    /// <summary>What no running task holds of a pool; 0 of one that the site lacks.</summary>
    public Amount Free(string pool) =>
        Layout.PlaceOf(Names.Pool(pool)) is >= 0 and var place && place < Layout.Link ? Amount.FromMilli(Math.Max(Timeline.Free[place], 0)) : default;

    /// <summary>The largest fraction of a pool that a tenant's running tasks hold, divided by its weight.</summary>
    public double ShareOf(string tenant) => Tenants.Find(tenant)?.Share ?? 0;

    /// <summary>Whether a waiting task can start now with this multiple.</summary>
    public bool Fits(SiteTask task, int multiple = 1) =>
        IsOpen(task, multiple) && RoomFor(task.Tenant).Admits(task.Need.Amounts, multiple, task.Spec.Duration(multiple));

    /// <summary>The first waiting task in an order that can start now at a multiple of 1.</summary>
    public SiteTask? FirstFitting(TaskOrder order)
    {
        SiteTask? found = null;
        FirstFitting(order, new Span<SiteTask>(ref found!));
        return found;
    }

    /// <summary>Fills <paramref name="tasks"/> with the first waiting tasks in an order that can start now, and returns how many there are.</summary>
    public int FirstFitting(TaskOrder order, Span<SiteTask> tasks)
    {
        var count = 0;
        foreach (var tenant in tasks.IsEmpty ? [] : Queue.Tenants)
            tenant.Waiting.Search(RoomFor(tenant), order, tasks, ref count);
        return count;
    }

    /// <summary>The first step in which a waiting task could start with this multiple, or null if it may not be booked so.</summary>
    public long? EarliestStart(SiteTask task, int multiple = 1) => EarliestStart(task, multiple, Now);

    /// <summary>Uniform in [0, 1), from the run's seed.</summary>
    public double NextRandom() => (SeededRandom.Mix((ulong)(RandomState = (long)SeededRandom.Mix((ulong)RandomState))) >> 11) * (1.0 / (1UL << 53));

    internal long? EarliestStart(SiteTask task, int multiple, long from)
    {
        if (!IsOpen(task, multiple))
            return null;
        var start = Timeline.EarliestStart(task, multiple, Now, from);
        var finish = start + task.Spec.Duration(multiple);
        var claims = FairShare.ClaimsOn(task.Tenant);

        // Bookings do not count toward a share until they start, so the rest of the share does not excuse them.
        var broken = start == Now ? claims.Broken(task.Need.Amounts, multiple, finish) : Room.Broken(claims.Limits, task.Need.Amounts, multiple, finish);
        return broken < 0 ? start : null;
    }

    internal Room RoomFor(Tenant tenant) => new(Now, Timeline.Free, Timeline.Limits, tenant.Claims == 0 ? default : FairShare.ClaimsOn(tenant));

    /// <summary>Forgets every task, to take them again under another capacity.</summary>
    internal void Clear(Capacity capacity)
    {
        MaxWait.Lift();
        Layout = new Layout(capacity);
        (Timeline, Queue) = (new Timeline(Layout), new WaitingQueue());
        Tenants.Clear(Layout);
    }

    private bool IsOpen(SiteTask task, int multiple) =>
        task.State == TaskState.Waiting && task.Tenant.Site == Tenants && task != MaxWait.Reserved && multiple >= 1 && multiple <= task.Need.MostMultiple;
}
