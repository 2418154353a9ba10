namespace FairTS.Scheduling;

/// <summary>Moves a task from one state to the next, and keeps the queue, timeline, tenants and ledger in step. It checks nothing.</summary>
internal sealed class Lifecycle(SiteView site, Ledger ledger)
{
    public Action<SiteTask>? Changed { get; set; }

    /// <summary>Files a task where its state belongs.</summary>
    public void Enter(SiteTask task)
    {
        site.Tenants.Join(task.Tenant);
        Place(task);
    }

    /// <summary>Starts a waiting or booked task now, or books it for a later step.</summary>
    public void Grant(SiteTask task, int multiple, long start, StartCause cause)
    {
        Unplace(task);
        (task.Multiple, task.Start, task.Finish) = (multiple, start, start + task.Spec.Duration(multiple));
        (task.Share, task.StartedBy) = (task.Need.Share(multiple), cause);
        task.State = start == site.Now ? TaskState.Running : TaskState.Booked;
        Place(task);
        if (task.State == TaskState.Running)
            ledger.Started(task);
        site.LastChange = site.Now;
        Changed?.Invoke(task);
    }

    /// <summary>Returns a booked task to its old place in the queue.</summary>
    public void Requeue(SiteTask task)
    {
        Unplace(task);
        ClearGrant(task);
        task.State = TaskState.Waiting;
        Place(task);
        Changed?.Invoke(task);
    }

    public void End(SiteTask task, TaskState outcome, long step, string? reason = null)
    {
        Unplace(task);
        site.Tenants.Leave(task.Tenant);
        site.LastChange = step;
        Close(task, outcome, step, reason);
    }

    /// <summary>Ends a task that is filed nowhere.</summary>
    public void Close(SiteTask task, TaskState outcome, long step, string? reason)
    {
        if (task.State == TaskState.Booked)
            ClearGrant(task);
        (task.State, task.Finish, task.Reason) = (outcome, step, reason);
        ledger.Ended(task);
        Changed?.Invoke(task);

        // Callers keep ended tasks for a long time.
        (task.Need, task.Tenant) = (default, null!);
    }

    private static void ClearGrant(SiteTask task) => (task.Multiple, task.Start, task.Finish, task.Share) = (0, 0, 0, 0);

    private void Place(SiteTask task)
    {
        if (task.State == TaskState.Waiting)
        {
            site.Queue.Add(task);
        }
        else if (task.State == TaskState.Booked)
        {
            site.Timeline.Book(task);
        }
        else
        {
            site.Timeline.Run(task);
            CountRunning(task, 1);
        }
    }

    private void Unplace(SiteTask task)
    {
        if (task == site.MaxWait.Reserved)
            site.MaxWait.Drop();
        if (task.State == TaskState.Waiting)
        {
            site.Queue.Remove(task);
        }
        else if (task.State == TaskState.Booked)
        {
            site.Timeline.Unbook(task);
        }
        else
        {
            site.Timeline.Release(task);
            CountRunning(task, -1);
        }
    }

    private void CountRunning(SiteTask task, int sign)
    {
        task.Tenant.Running += sign;
        task.Tenant.Hold(site.Layout, task.Need.Amounts, sign * task.Multiple);
        ledger.CountRunning(task, sign);
    }
}
