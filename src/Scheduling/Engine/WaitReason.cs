namespace FairTS.Scheduling;

internal enum WaitCause
{
    /// <summary>The task is running or has ended.</summary>
    None,

    /// <summary>No step has run since it arrived.</summary>
    NextStep,
    Pool,
    Link,
    Booking,
    MaxWait,
    FairShare,
    Policy,
}

/// <summary>Why a task did not start in the last step that ran.</summary>
internal sealed record WaitReason(WaitCause Cause, string Text)
{
    public static WaitReason Of(SiteTask task, SiteView site, IPolicy policy)
    {
        if (task.State == TaskState.Booked)
            return new(WaitCause.Booking, $"booked to start in step {task.Start} with multiple {task.Multiple}");
        if (task.State != TaskState.Waiting)
            return new(WaitCause.None, "");
        if (task.Arrival > site.Now)
            return new(WaitCause.NextStep, "just arrived; it is considered in the next step");

        var reason = Shortage(task, site) ?? KeptForOthers(task, site) ?? new(WaitCause.Policy, $"it fits, but policy {policy.Name} chose to hold it");
        return task == site.MaxWait.Reserved && site.MaxWait.ReservedStart != Timeline.Never
            ? reason with { Text = $"{reason.Text}; it is overdue, and max-wait has reserved step {site.MaxWait.ReservedStart} for it" }
            : reason;
    }

    private static WaitReason? Shortage(SiteTask task, SiteView site)
    {
        var place = Room.Lacking(task.Need.Amounts, 1, site.Timeline.Free);
        if (place < 0)
            return null;
        var (need, free) = (task.Need.Amounts[place], site.Timeline.Free[place]);
        var amounts = $"short of {Amount.Readable(need - free)} {site.Layout.NameOf(place)}: it needs {Amount.Readable(need)}";
        return place == site.Layout.Link
            ? new(WaitCause.Link, $"{amounts}, and {Amount.Readable(free)} was left in this step")
            : new(WaitCause.Pool, $"{amounts}, with {Amount.Readable(Math.Max(free, 0))} free");
    }

    private static WaitReason? KeptForOthers(SiteTask task, SiteView site)
    {
        var (need, finish) = (task.Need.Amounts, site.Now + task.Length);
        var bookings = site.Timeline.Limits;
        if (Room.Broken(bookings, need, 1, finish) is >= 0 and var booking)
        {
            var (step, pool) = (bookings[booking].Step, site.Layout.NameOf(Room.Lacking(need, 1, bookings[booking].Spare)));
            return step == site.MaxWait.ReservedStart && task != site.MaxWait.Reserved
                ? new(WaitCause.MaxWait, $"max-wait has reserved {pool} for an overdue task from step {step}")
                : new(WaitCause.Booking, $"{pool} is booked for another task from step {step}");
        }

        var claims = site.FairShare.ClaimsOn(task.Tenant);
        if (claims.Broken(need, 1, finish) is >= 0 and var claim)
        {
            var pool = site.Layout.NameOf(Room.Lacking(need, 1, claims.Limits[claim].Spare));
            return new(WaitCause.FairShare, $"its tenant would be above its fair share, and a poorer tenant is waiting for {pool}");
        }

        return null;
    }
}
