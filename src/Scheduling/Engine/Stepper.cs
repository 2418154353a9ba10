namespace FairTS.Scheduling;

/// <summary>Runs one step: tasks end, bookings start, the guards act, and the policy decides until it passes or errs.</summary>
internal sealed class Stepper(SiteView site, Lifecycle lifecycle, Ledger ledger, IPolicy policy)
{
    /// <summary>Steps for which a policy may leave an empty site unused while tasks wait.</summary>
    public const int IdleLimit = 64;

    public const long MaxBookingAhead = TaskSpec.MaxLength;

    private long _idleSince = Timeline.Never;

    public IPolicy Policy { get; set; } = policy;

    public long Decisions { get; private set; }

    /// <summary>The step in which to decide again even if no task ends by then.</summary>
    public long Wake { get; set; } = Timeline.Never;

    /// <summary>Lets tasks that their devices should end finish as planned, as in a simulation.</summary>
    public bool EndsAllAsPlanned { get; set; }

    public void Run(long step)
    {
        Open(step, overrunUntil: step + 1, devicesListen: true);
        Wake = Math.Min(Decide(), site.MaxWait.NextOverdue);

        // The link is whole again in the next step, which may let a waiting task start.
        if (site.Queue.Count > 0 && site.Timeline.Free[^1] < site.Layout.Sizes[^1])
            Wake = step + 1;
        ledger.CloseStep(site.Queue);
    }

    /// <summary>Runs a step of downtime, in which only what was already planned happens.</summary>
    public void RunUnattended(long step, long downUntil)
    {
        Open(step, overrunUntil: downUntil, devicesListen: false);
        ledger.CloseStep(site.Queue);
    }

    private void Open(long step, long overrunUntil, bool devicesListen)
    {
        site.Now = step;
        ledger.OpenStep(step);
        site.MaxWait.Lift();
        var timeline = site.Timeline;
        timeline.RenewLink();
        while (timeline.NextChange == step && timeline.Moments[0].Ending.First is { } task)
        {
            if (task.Spec.EndedByDevice && !EndsAllAsPlanned)
                timeline.Extend(task, overrunUntil);
            else
                lifecycle.End(task, TaskState.Finished, step);
        }

        // A booking can have lost its room to an overrun or to a pool that shrank.
        while (timeline.NextChange == step && timeline.Moments[0].Starting.First is { } task)
        {
            if (Room.Within(task.Need.Amounts, task.Multiple, timeline.Free) && (devicesListen || !task.Spec.EndedByDevice))
                lifecycle.Grant(task, task.Multiple, step, task.StartedBy);
            else
                lifecycle.Requeue(task);
        }
    }

    /// <returns>The step in which to decide again.</returns>
    private long Decide()
    {
        var (now, guards) = (site.Now, site.Guards);
        while (site.Queue.Count > 0)
        {
            if (guards.FairShare)
                site.FairShare.Rank();
            if (guards.MaxWait is { } maxWait && StartNow(site.MaxWait.TaskToStart(maxWait), StartCause.MaxWait))
                continue;
            if (guards.FairShare)
                site.FairShare.Claim();

            Decisions++;
            var decision = Policy.Decide(site);
            if (TryGrant(decision) || guards.FairShare && SettleClaims())
                continue;

            var idleUntil = IdleUntil();
            if (idleUntil <= now && StartNow(site.Queue.Oldest, StartCause.IdleLimit))
                continue;
            return decision.Task is null ? Math.Max(now + 1, Math.Min(decision.Step ?? Timeline.Never, idleUntil)) : now + 1;
        }

        _idleSince = Timeline.Never;
        return Timeline.Never;
    }

    private long IdleUntil()
    {
        var idle = site.Timeline.RunningCount + site.Timeline.BookedCount == 0 && site.MaxWait.Reserved is null;
        _idleSince = idle ? Math.Min(_idleSince, site.Now) : Timeline.Never;
        return idle ? _idleSince + IdleLimit : Timeline.Never;
    }

    /// <summary>The one place where a policy's choice is checked against the pools, the link and the guards.</summary>
    private bool TryGrant(Decision decision)
    {
        if (decision.Task is not { } task)
            return false;
        var start = decision.Step ?? site.Now;
        var allowed = start == site.Now
            ? site.Fits(task, decision.Multiple)
            : start > site.Now && start <= site.Now + MaxBookingAhead && site.EarliestStart(task, decision.Multiple, start) == start;
        if (allowed)
            lifecycle.Grant(task, decision.Multiple, start, StartCause.Policy);
        return allowed;
    }

    private bool SettleClaims()
    {
        var (start, cause) = site.FairShare.Settle(Policy);
        if (start.Task is not null)
            lifecycle.Grant(start.Task, start.Multiple, site.Now, cause);
        return start.Task is not null;
    }

    private bool StartNow(SiteTask? task, StartCause cause)
    {
        if (task is not null)
            lifecycle.Grant(task, 1, site.Now, cause);
        return task is not null;
    }
}
