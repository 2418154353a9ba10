namespace FairTS.Scheduling;

/// <summary>
/// Gives the oldest overdue task a reservation at its earliest start. Every other start must leave the reservation whole,
/// so planning it again in each step can only move it forward.
/// </summary>
internal sealed class MaxWaitGuard(SiteView site)
{
    private long _start = Timeline.Never;

    /// <summary>The task that has the reservation. It keeps it until it starts or ends.</summary>
    public SiteTask? Reserved { get; set; }

    public long ReservedStart => _start;

    /// <summary>The step in which a task will next become overdue, if there is no reservation.</summary>
    public long NextOverdue { get; private set; } = Timeline.Never;

    /// <summary>Takes the reservation off the timeline, to be planned again by <see cref="TaskToStart"/>.</summary>
    public void Lift()
    {
        if (_start != Timeline.Never)
            site.Timeline.GiveBack(Reserved!, 1, _start, _start + Reserved!.Length);
        _start = NextOverdue = Timeline.Never;
    }

    public void Drop()
    {
        Lift();
        Reserved = null;
    }

    /// <summary>An overdue task that can start now. If the one whose turn it is cannot, its resources are set aside.</summary>
    public SiteTask? TaskToStart(long maxWait)
    {
        if (_start != Timeline.Never || (Reserved ??= OldestOverdue(maxWait)) is not { } task)
            return null;
        var start = site.Timeline.EarliestStart(task, 1, site.Now, site.Now);
        if (start == site.Now)
            return task;
        site.Timeline.SetAside(task, 1, _start = start, start + task.Length);
        return null;
    }

    private SiteTask? OldestOverdue(long maxWait)
    {
        SiteTask? oldest = null;
        foreach (var tenant in site.Queue.Tenants)
        {
            if (!tenant.MustYield && !(oldest?.Sequence < tenant.Waiting.Oldest.Sequence))
                oldest = tenant.Waiting.Oldest;
        }

        var overdueAt = oldest?.Arrival + maxWait ?? Timeline.Never;
        NextOverdue = overdueAt > site.Now ? overdueAt : Timeline.Never;
        return overdueAt > site.Now ? null : oldest;
    }
}
