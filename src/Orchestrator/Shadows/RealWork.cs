using FairTS.Scheduling;

namespace FairTS.Orchestrator;

/// <summary>
/// Stands in for the devices of a shadow's device-ended tasks. Such a task takes as long, relative to its estimate, as it did live.
/// One that the shadow starts before the live site does cannot wait to learn that, and ends on its estimate at the latest.
/// </summary>
internal sealed class RealWork
{
    private readonly Engine _engine;
    private readonly SortedSet<(long Step, long Sequence)> _ends = [];
    private readonly Dictionary<long, (SiteTask Task, long Step)> _planned = [];

    public RealWork(Engine engine)
    {
        _engine = engine;
        foreach (var task in engine.Running.Where(task => task.Spec.EndedByDevice))
            StartedLive(task, task.Start);
    }

    public static void StartedLive(SiteTask task, long step) => task.Tag = new LiveRun(step);

    public void EndedLive(SiteTask task, double pace, bool succeeded)
    {
        task.Tag = new LiveRun(0, pace, succeeded);
        if (task.State != TaskState.Running)
            return;
        if (EndOf(task) <= _engine.Now)
            _engine.Finish(task, succeeded);
        else
            Changed(task);
    }

    public void Changed(SiteTask task)
    {
        if (_planned.Remove(task.Sequence, out var plan))
            _ends.Remove((plan.Step, task.Sequence));
        if (task.State != TaskState.Running)
            return;
        _planned[task.Sequence] = (task, EndOf(task));
        _ends.Add((EndOf(task), task.Sequence));
    }

    /// <summary>Advances the engine, stopping wherever a device would report.</summary>
    public void AdvanceTo(long step)
    {
        // A jump of the clock is downtime, as on the live site. An overrunning task would make every step of it run.
        if (step - _engine.Now > SiteLoop.MaxCatchUpSteps)
            _engine.SkipTo(step - 1);
        while (Math.Min(_engine.NextEvent ?? step, _ends.Count > 0 ? _ends.Min.Step : step) is var next && next < step)
        {
            _engine.AdvanceTo(next);
            while (_ends.Count > 0 && _ends.Min.Step <= next)
                EndFirst();
            _engine.AdvanceTo(next + 1);
        }

        _engine.AdvanceTo(step);
    }

    private static long EndOf(SiteTask task) =>
        task.Start + Math.Max(1, (long)Math.Round(task.Spec.Duration(task.Multiple) * ((task.Tag as LiveRun)?.Pace ?? 1)));

    private void EndFirst()
    {
        _planned.Remove(_ends.Min.Sequence, out var plan);
        _ends.Remove(_ends.Min);
        var live = plan.Task.Tag as LiveRun;
        var stillRunningLive = live is { Pace: null } && live.Start <= plan.Task.Start;
        if (!stillRunningLive)
            _engine.Finish(plan.Task, live?.Succeeded ?? true);
    }

    /// <param name="Pace">Null until the task has ended live.</param>
    private sealed record LiveRun(long Start, double? Pace = null, bool Succeeded = true);
}
