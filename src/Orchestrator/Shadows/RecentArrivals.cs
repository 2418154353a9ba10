using FairTS.Scheduling;

namespace FairTS.Orchestrator;

/// <summary>The last tasks that joined the queue since the server started, for replays. Safe to use from any thread.</summary>
internal sealed class RecentArrivals : ISiteObserver
{
    public const int MaxTasks = 50_000;

    private readonly Lock _gate = new();
    private readonly Queue<(TaskSpec Spec, long Arrival)> _arrivals = new();
    private long _total;

    /// <summary>How many tasks were ever added, including those since forgotten.</summary>
    public long Total => Volatile.Read(ref _total);

    public void Committed(SiteState site, SiteTurn turn)
    {
        for (var i = 0; i < turn.Events.Count; i++)
        {
            if (turn.Events[i] is { Kind: SiteEventKind.Arrived, Task: { State: not TaskState.Rejected } task })
                Add(task.Spec, task.Arrival);
        }
    }

    public void Add(TaskSpec spec, long arrival)
    {
        lock (_gate)
        {
            if (_arrivals.Count == MaxTasks)
                _arrivals.Dequeue();
            _arrivals.Enqueue((spec, arrival));
            _total++;
        }
    }

    /// <summary>The newest tasks, oldest first and ready to simulate: each has its arrival, and runs for the length it stated.</summary>
    /// <returns>The tasks, and <see cref="Total"/> as it was when the last of them was added.</returns>
    public (TaskSpec[] Tasks, long Total) Copy(int most = MaxTasks)
    {
        (TaskSpec Spec, long Arrival)[] arrivals;
        long total;
        lock (_gate)
            (arrivals, total) = (_arrivals.ToArray(), _total);
        return ([.. arrivals.TakeLast(most).Select(task => task.Spec with { Arrival = task.Arrival, EndedByDevice = false })], total);
    }
}
