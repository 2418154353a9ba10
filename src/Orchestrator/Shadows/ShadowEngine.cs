using FairTS.Scheduling;

namespace FairTS.Orchestrator;

/// <summary>A copy of the site under another policy, which follows the live site's inputs.</summary>
internal sealed class ShadowEngine
{
    // Accounts of idle tenants change no schedule, and a shadow reports none.
    private const int MaxIdleTenants = 256;

    private readonly Dictionary<long, SiteTask> _tasks = [];
    private readonly Engine _engine;
    private readonly TrialScore _score;
    private readonly RealWork _realWork;

    public ShadowEngine(SiteCopy site, IPolicy policy)
    {
        _engine = Engine.Restore(site.State, site.Tasks, site.Capacity, policy, site.Guards, task => _tasks[task.Sequence] = task);
        _engine.Changed = OnChanged;
        _score = new TrialScore(site.State.Totals);
        _realWork = new RealWork(_engine);
    }

    public Trial Follow(ShadowBatch batch)
    {
        foreach (var input in batch.Inputs)
        {
            _realWork.AdvanceTo(input.Step);
            Apply(input);
        }

        _realWork.AdvanceTo(batch.Step);
        if (_engine.TenantCount > MaxIdleTenants)
        {
            foreach (var tenant in _engine.TenantFigures())
                _engine.ForgetIdleTenant(tenant.Name);
        }

        return _score.Of(_engine, _engine.Policy.Name);
    }

    private void Apply(ShadowInput input)
    {
        if (input.Kind == ShadowInputKind.Submit)
            _engine.Submit((TaskSpec)input.Detail!);
        else if (input.Kind == ShadowInputKind.Resize)
            _engine.Resize((Capacity)input.Detail!);
        else if (!_tasks.TryGetValue(input.Sequence, out var task))
            return;
        else if (input.Kind == ShadowInputKind.Cancel)
            _engine.Cancel(task);
        else if (input.Kind == ShadowInputKind.LiveStart)
            RealWork.StartedLive(task, input.Step - 1);
        else
            _realWork.EndedLive(task, input.Pace, input.Kind == ShadowInputKind.LiveSuccess);
    }

    private void OnChanged(SiteTask task)
    {
        if (task.HasEnded)
            _tasks.Remove(task.Sequence);
        else
            _tasks[task.Sequence] = task;

        if (task.State == TaskState.Finished)
            _score.Finished(task.Slowdown);
        if (task.State == TaskState.Running)
            _score.Started(task.Start - task.Arrival);
        if (task.Spec.EndedByDevice)
            _realWork.Changed(task);
    }
}
