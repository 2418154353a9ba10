namespace FairTS.Scheduling;

/// <summary>
/// The scheduler of one site: deterministic, single-threaded and without a clock. The simulator, the trainers and the live
/// server all drive it. Commands take effect in <see cref="Now"/>, the first step that has not run.
/// </summary>
internal sealed partial class Engine
{
    private readonly SiteView _site;
    private readonly Ledger _ledger;
    private readonly Lifecycle _lifecycle;
    private readonly Stepper _stepper;

    public Engine(Capacity capacity, IPolicy policy, Guards? guards = null, long seed = 0, long now = 0)
        : this(capacity, policy, guards ?? Guards.None, seed, now, new Totals())
    {
    }

    private Engine(Capacity capacity, IPolicy policy, Guards guards, long seed, long now, Totals totals)
    {
        Now = now;
        _site = new SiteView(capacity, seed) { Guards = guards, Now = now - 1, LastChange = now };
        _ledger = new Ledger(totals, now);
        _lifecycle = new Lifecycle(_site, _ledger);
        _stepper = new Stepper(_site, _lifecycle, _ledger, policy);
    }

    public long Now { get; private set; }

    /// <summary>Called after every change of a task's state, the first included. It must not call the engine's commands.</summary>
    public Action<SiteTask>? Changed { get => _lifecycle.Changed; set => _lifecycle.Changed = value; }

    /// <summary>The first step in which anything can happen without a new command.</summary>
    public long? NextEvent => NextStep == Timeline.Never ? null : NextStep;

    public IPolicy Policy
    {
        get => _stepper.Policy;
        set => (_stepper.Policy, _stepper.Wake) = (value, Now);
    }

    public Guards Guards => _site.Guards;

    private long NextStep => Math.Min(_stepper.Wake, _site.Timeline.NextChange);

    /// <summary>Takes a task that arrives now. One that is out of range or could never fit comes back rejected.</summary>
    public SiteTask Submit(TaskSpec spec, object? tag = null)
    {
        var task = new SiteTask(spec, _ledger.NextSequence, Now) { Tag = tag, Tenant = TenantNamed(spec.Tenant) };
        _ledger.Submitted(task);
        task.Need = _site.Layout.Resolve(spec, out var shortfall);
        if ((spec.Problem() ?? shortfall) is { } problem)
        {
            _lifecycle.Close(task, TaskState.Rejected, Now, problem);
            return task;
        }

        _lifecycle.Enter(task);
        _site.Arrivals.Record(task);
        _site.LastChange = _stepper.Wake = Now;
        Changed?.Invoke(task);
        return task;
    }

    /// <summary>Ends a task in any state. False if it had already ended.</summary>
    public bool Cancel(SiteTask task, string? reason = null) => !task.HasEnded && End(task, TaskState.Cancelled, reason);

    /// <summary>Ends a running task on its device's word, early or late. False if it is not running.</summary>
    public bool Finish(SiteTask task, bool succeeded, string? reason = null) =>
        task.State == TaskState.Running && End(task, succeeded ? TaskState.Finished : TaskState.Failed, reason);

    /// <summary>Changes the capacity. Running tasks keep their grants; others that can never fit again are rejected.</summary>
    public void Resize(Capacity capacity)
    {
        List<SiteTask> live = [.. Running, .. Booked, .. Waiting];
        _site.Clear(capacity);
        _ledger.ClearRunning();
        Refile(live);
    }

    /// <summary>Runs every step before <paramref name="step"/>. Those in which nothing can happen cost nothing.</summary>
    public void AdvanceTo(long step)
    {
        while (NextStep < step)
            RunNext();
        Now = Math.Max(Now, step);
    }

    /// <summary>Passes over downtime: tasks end and bookings start as planned, and no policy is asked.</summary>
    public void SkipTo(long step)
    {
        if (step <= Now)
            return;
        for (var next = Now; next < step; next = _site.Timeline.NextChange)
            _stepper.RunUnattended(next, step);
        _stepper.Wake = Now = step;
    }

    /// <summary>Runs until every task has ended. Tasks that their devices should end take their planned time.</summary>
    public void Drain()
    {
        _stepper.EndsAllAsPlanned = true;
        while (NextStep != Timeline.Never)
            RunNext();
        _stepper.EndsAllAsPlanned = false;
    }

    /// <summary>Drops a tenant's account, so that ever-new names do not fill the memory. False if it still has a task.</summary>
    public bool ForgetIdleTenant(string name) => _site.Tenants.Forget(name);

    private void RunNext()
    {
        Now = NextStep + 1;
        _stepper.Run(Now - 1);
    }

    private bool End(SiteTask task, TaskState outcome, string? reason)
    {
        _lifecycle.End(task, outcome, Now, reason);
        _stepper.Wake = Now;
        return true;
    }

    private Tenant TenantNamed(string name) => _site.Tenants.Find(name) ?? _site.Tenants.Add(new TenantTotals(name), _site.Layout, Guards);

    /// <summary>Files live tasks, in order of sequence, in an empty site whose capacity may not be the one that took them.</summary>
    private void Refile(List<SiteTask> live)
    {
        live.Sort((first, second) => first.Sequence.CompareTo(second.Sequence));
        foreach (var task in live)
        {
            task.Need = _site.Layout.Resolve(task.Spec, out var shortfall);
            _lifecycle.Enter(task);
            if (task.State != TaskState.Running && shortfall is not null)
                _lifecycle.End(task, TaskState.Rejected, Now, shortfall);
            else if (task.State == TaskState.Booked && task.Multiple > task.Need.MostMultiple)
                _lifecycle.Requeue(task);
        }

        _site.Timeline.RenewLink();
        _stepper.Wake = Now;
    }
}
