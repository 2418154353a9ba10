namespace FairTS.Scheduling;

/// <summary>All of an engine's state but its tasks and settings. Journals store it by these names.</summary>
/// <param name="Reserved">The sequence of the task that has the max-wait reservation.</param>
internal sealed record EngineCheckpoint(
    long Now, long RandomState, long? Reserved, Totals Totals, ArrivalHistory Arrivals, IReadOnlyList<TenantTotals> Tenants);

/// <summary>A waiting, booked or running task.</summary>
internal readonly record struct TaskCheckpoint(
    TaskSpec Spec, long Sequence, long Arrival, TaskState State, long Start, int Multiple, double Share, StartCause StartedBy, object? Tag);

internal sealed partial class Engine
{
    /// <summary>Rebuilds an engine under the capacity that it had. To change that too, call <see cref="Resize"/> afterwards.</summary>
    /// <param name="restored">Told of each task's new object.</param>
    public static Engine Restore(
        EngineCheckpoint state, IEnumerable<TaskCheckpoint> liveTasks, Capacity capacity, IPolicy policy, Guards guards, Action<SiteTask>? restored = null)
    {
        var engine = new Engine(capacity, policy, guards, state.RandomState, state.Now, state.Totals with { });
        var site = engine._site;
        site.Arrivals = state.Arrivals with { };
        foreach (var tenant in state.Tenants)
            site.Tenants.Add(tenant with { }, site.Layout, guards);

        var live = liveTasks.Select(engine.Revive).ToList();
        engine.Refile(live);
        if (guards.MaxWait is not null)
            site.MaxWait.Reserved = live.Find(task => task.Sequence == state.Reserved && task.State == TaskState.Waiting);
        if (restored is not null)
            live.ForEach(restored);
        return engine;
    }

    public EngineCheckpoint Checkpoint() => new(
        Now,
        _site.RandomState,
        _site.MaxWait.Reserved?.Sequence,
        _ledger.TotalsAt(Now),
        _site.Arrivals with { },
        [.. _site.Tenants.All.Select(tenant => tenant.Totals with { })]);

    private SiteTask Revive(TaskCheckpoint stored)
    {
        var task = new SiteTask(stored.Spec, stored.Sequence, stored.Arrival);
        (task.State, task.Tag, task.Tenant) = (stored.State, stored.Tag, TenantNamed(stored.Spec.Tenant));
        if (stored.State == TaskState.Waiting)
            return task;
        (task.Start, task.Multiple, task.Share, task.StartedBy) = (stored.Start, stored.Multiple, stored.Share, stored.StartedBy);

        // A task that has overrun its estimate is planned to end in the next step.
        task.Finish = Math.Max(stored.Start + stored.Spec.Duration(stored.Multiple), Now);
        return task;
    }
}
