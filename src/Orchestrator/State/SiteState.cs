using FairTS.Orchestrator.Events;
using FairTS.Orchestrator.Model;
using FairTS.Orchestrator.Neighbours;
using FairTS.Orchestrator.Referrals;
using FairTS.Orchestrator.Settings;
using FairTS.Orchestrator.Tasks;
using FairTS.Scheduling;
using FairTS.Scheduling.Offloading;
using FairTS.Scheduling.Stepping;

namespace FairTS.Orchestrator.State;

/// <summary>
/// A site in memory, and every way to change it. Each change emits an event. Only the loop touches
/// it, and drops it whole when a write fails.
/// </summary>
internal sealed class SiteState
{
    /// <summary>
    /// A longer gap, as when the process was frozen, counts as downtime: running its steps could
    /// take hours.
    /// </summary>
    public const long MaxCatchUpSteps = 100_000;

    private const string LostLease = "its lease was lost: the device did not renew it in time";

    private readonly List<PolicyVersion> _policies;
    private Queue<string> _evictableTenants = [];
    private long _evictableListedAt = -1;

    public SiteState(
        SiteSetup setup,
        TimeProvider time,
        StoredSettings settings,
        Engine engine,
        TaskTable tasks,
        List<PolicyVersion> policies)
    {
        Setup = setup;
        Time = time;
        Settings = settings;
        Engine = engine;
        Tasks = tasks;
        _policies = policies;
        Leases = new Leases(setup.Lease, time);
        Referrals = new ReferralTable(setup.Limits.MaxEnded, []);
        Visitors = engine.Live.Count(task => task.Spec.Home is not null);
        engine.Changed = OnChanged;
    }

    public SiteSetup Setup { get; }

    public StoredSettings Settings { get; private set; }

    public StepClock Clock => Settings.Clock;

    /// <summary>Only for reading: a change made past this class is not stored.</summary>
    public Engine Engine { get; }

    /// <summary>The engine's open step.</summary>
    public long Now => Engine.Now;

    public TaskTable Tasks { get; }

    public ReferralTable Referrals { get; init; }

    /// <summary>The tasks that other sites referred here, and that have not ended.</summary>
    public int Visitors { get; private set; }

    public int ConnectedDevices { get; set; }

    public OffloadRule Offload => Settings.Offload;

    public TimeProvider Time { get; }

    public Leases Leases { get; }

    /// <summary>Oldest first; the last one is active.</summary>
    public IReadOnlyList<PolicyVersion> PolicyHistory => _policies;

    public PolicyVersion Policy => _policies[^1];

    /// <summary>What the journal has not been shown yet. The loop empties it.</summary>
    public List<SiteEvent> Events { get; } = [];

    /// <summary>Hears each event at once, so before it is stored.</summary>
    public Action<SiteEvent>? Emitted { get; set; }

    public void Emit(SiteEvent happened)
    {
        Events.Add(happened);
        Emitted?.Invoke(happened);
    }

    /// <summary>Follows a jump of the date, so that the same step is under way.</summary>
    public void MoveClock(TimeSpan jump)
    {
        var step = Now - 1;
        Settings = Settings with
        {
            Clock = new StepClock(Clock.Step, step, Clock.TimeOf(step) + jump),
        };
        Emit(new ClockMoved(Now));
    }

    /// <summary>
    /// Whether the tenant has or can have an account. At the limit, the idle tenant with the fewest
    /// tasks gives up its own.
    /// </summary>
    public bool MakeRoomFor(string tenant)
    {
        var limit = Setup.Limits.MaxTenants;
        if (Engine.TenantCount < limit || Engine.HasTenant(tenant))
            return true;

        // Listing the tenants once a step keeps a flood of new names cheap to refuse.
        if (_evictableListedAt != Now)
        {
            var fewestFirst = Engine.TenantFigures().OrderBy(known => known.Tasks);
            _evictableTenants = new Queue<string>(fewestFirst.Select(known => known.Name));
            _evictableListedAt = Now;
        }

        while (Engine.TenantCount >= limit && _evictableTenants.TryDequeue(out var name))
        {
            if (Engine.ForgetIdleTenant(name))
                Emit(new TenantForgotten(Now, name));
        }

        return Engine.TenantCount < limit;
    }

    public void Submit(TaskRecord task) => Engine.Submit(task.Spec, task);

    /// <summary>Whether one more referral can be kept. Those that are too old give way.</summary>
    public bool MakeRoomToRefer(string tenant)
    {
        while (!Referrals.HasRoomFor(tenant))
        {
            if (Referrals.Expired(Time.GetUtcNow()) is not { } expired)
                return false;
            Settle(expired);
        }

        return true;
    }

    /// <summary>Gives a new task to a neighbour, for good.</summary>
    public Referral Refer(TaskRecord task, NeighbourLink to)
    {
        var referral = Referrals.Add(task, to, Time.GetUtcNow());
        Emit(new TaskReferred(Now, referral));
        return referral;
    }

    /// <summary>Notes that a referred task has ended where it went.</summary>
    public void Settle(Referral referral)
    {
        if (referral.IsSettled)
            return;
        Referrals.Settle(referral);
        Emit(new ReferralSettled(Now, referral));
    }

    /// <summary>Notes that the device has heard of a task's end.</summary>
    public void Acknowledge(TaskRecord task)
    {
        if (!task.HasEnded || task.IsAcknowledged)
            return;
        Tasks.Acknowledge(task);
        Emit(new TaskAcknowledged(Now, task));
    }

    /// <summary>Forgets the ended tasks and settled referrals that are beyond the limit.</summary>
    public void ForgetOldest()
    {
        while (Tasks.ForgetExcess() is { } sequence)
            Emit(new TaskForgotten(Now, sequence));
        while (Referrals.ForgetExcess() is { } referral)
            Emit(new ReferralForgotten(Now, referral));
    }

    /// <returns>False if that was the rule already.</returns>
    public bool SetOffload(OffloadRule rule)
    {
        if (rule == Offload)
            return false;
        Settings = Settings with { Offload = rule };
        Emit(new OffloadChanged(Now));
        return true;
    }

    /// <summary>Ends a task that has not ended, and frees its grant.</summary>
    public void Cancel(TaskRecord task, string reason)
    {
        Emit(new TaskInterrupted(Now, task));
        Engine.Cancel(task.EngineTask!, reason);
    }

    /// <summary>
    /// Cancels for an operator. A task that its device ends keeps its grant until the work has
    /// stopped.
    /// </summary>
    public void Stop(TaskRecord task, string reason)
    {
        if (task.IsLeased)
        {
            task.Reason ??= reason;
            Emit(new TaskStopping(Now, task));
        }
        else if (!task.HasEnded)
        {
            Cancel(task, reason);
        }
    }

    /// <summary>Ends a leased task. One that an operator stopped ends as cancelled.</summary>
    public void Finish(TaskRecord task, bool succeeded, string? reason)
    {
        if (task.Reason is { } stopped)
        {
            Cancel(task, stopped);
            return;
        }

        Emit(new TaskInterrupted(Now, task));
        Engine.Finish(task.EngineTask!, succeeded, reason);
    }

    public void RenewLease(TaskRecord task)
    {
        Leases.Extend(task, Leases.Term);
        Emit(new LeaseRenewed(Now));
    }

    public void EndLostLeases()
    {
        foreach (var task in Leases.Lost())
            Finish(task, succeeded: false, LostLease);
    }

    /// <inheritdoc cref="Reconfigure"/>
    public int Resize(Capacity capacity) => Reconfigure(capacity, Engine.Guards);

    /// <returns>How many tasks were rejected, as they can never start now.</returns>
    public int Reconfigure(Capacity capacity, Guards guards)
    {
        var changes = GuardChanges.Between(Engine.Guards, guards);
        if (capacity == Engine.Capacity && changes.Count == 0)
            return 0;
        if (capacity != Engine.Capacity)
            Emit(new SiteResized(Now, capacity));
        if (changes.Count > 0)
            Emit(new GuardsChanged(Now, guards, changes));
        Settings = Settings with
        {
            Capacity = capacity.ToString(),
            Guards = StoredGuards.Of(guards),
        };

        var before = Engine.Totals.Rejected;
        Engine.Reconfigure(capacity, guards);
        return (int)(Engine.Totals.Rejected - before);
    }

    /// <returns>False if the site was paused already, which leaves its reason as it is.</returns>
    public bool Pause(string reason)
    {
        if (Engine.IsPaused)
            return false;
        Emit(new SitePaused(Now));
        Settings = Settings with { Pause = new Pause(Time.GetUtcNow(), SiteLimits.Reason(reason)) };
        Engine.Pause();
        return true;
    }

    /// <returns>False if the site was not paused.</returns>
    public bool Resume()
    {
        if (!Engine.IsPaused)
            return false;
        Emit(new SiteResumed(Now));
        Settings = Settings with { Pause = null };
        Engine.Resume();
        return true;
    }

    public PolicyVersion Use(PolicyChoice choice, IPolicy policy, PolicySource source, string note)
    {
        Engine.Policy = policy;
        _policies.Add(new PolicyVersion(
            Policy.Number + 1, choice, source, SiteLimits.Reason(note), Now, Time.GetUtcNow()));
        if (_policies.Count > SiteLimits.MaxPolicyVersions)
            _policies.RemoveAt(0);
        Emit(new PolicySwapped(Now, Policy));
        return Policy;
    }

    private void OnChanged(SiteTask changed)
    {
        var task = TaskRecord.Of(changed);
        var isNew = task.EngineTask is null;
        task.CopyFrom(changed);
        if (isNew)
            OnArrived(task);

        if (task.State == TaskState.Running)
            OnStarted(task);
        else if (task.HasEnded)
            OnEnded(task);
        else if (!isNew)
            Emit(new TaskReplanned(Now, task));
    }

    private void OnArrived(TaskRecord task)
    {
        Tasks.Add(task);
        if (task.Spec.Home is not null)
            Visitors++;
        Emit(new TaskArrived(Now, task));
    }

    private void OnStarted(TaskRecord task)
    {
        if (task.IsLeased)
            Leases.Extend(task, Leases.Term);
        Emit(new TaskStarted(Now, task));
    }

    private void OnEnded(TaskRecord task)
    {
        if (task.Spec.EndedByDevice)
            Leases.Remove(task);
        Tasks.MarkEnded(task);
        if (task.Spec.Home is not null)
            Visitors--;
        Emit(new TaskEnded(Now, task));
    }
}
