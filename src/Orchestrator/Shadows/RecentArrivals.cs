using FairTS.Orchestrator.Events;
using FairTS.Orchestrator.Sites;
using FairTS.Orchestrator.Tasks;
using FairTS.Scheduling;

namespace FairTS.Orchestrator.Shadows;

/// <summary>
/// The last tasks that joined the queue since the server started, for replays. Safe to use from any
/// thread.
/// </summary>
internal sealed class RecentArrivals : ISiteObserver
{
    public const int MaxTasks = 50_000;

    private readonly Lock _gate = new();

    /// <summary>A ring: the task that was added as number n is in place n modulo the limit.</summary>
    private readonly Shelves<Arrival> _arrivals = new();

    /// <summary>By sequence: the places of the real work whose true length is not known yet.</summary>
    private readonly Dictionary<long, int> _unmeasured = [];
    private long _total;

    /// <summary>How many tasks were ever added, including those since forgotten.</summary>
    public long Total => Volatile.Read(ref _total);

    public void Stored(StoredBatch batch)
    {
        foreach (var happened in batch.Events)
        {
            if (happened is TaskArrived { Task: { State: not TaskState.Rejected } task })
                Add(task.Spec, task.Arrival, task.Sequence);
            else if (happened is TaskEnded { Task: { TrueLength: { } length } ended })
                Measure(ended.Sequence, length);
        }
    }

    public void Add(TaskSpec spec, long step, long sequence = 0)
    {
        lock (_gate)
        {
            var place = PlaceOf(_total);
            if (_total < MaxTasks)
                _arrivals.Add(default);
            else
                _unmeasured.Remove(_arrivals[place].Sequence);
            _arrivals[place] = new Arrival(step, sequence, new PackedSpec(spec));
            if (spec.EndedByDevice)
                _unmeasured[sequence] = place;
            _total++;
        }
    }

    /// <summary>
    /// The newest tasks, oldest first and ready to simulate. Real work has its stated length as its
    /// estimate, and its true one once it has ended.
    /// </summary>
    /// <returns>
    /// The tasks, and <see cref="Total"/> as it was when the last of them was added.
    /// </returns>
    public (TaskSpec[] Tasks, long Total) Copy(int most = MaxTasks)
    {
        Arrival[] arrivals;
        long total;
        lock (_gate)
        {
            total = _total;
            arrivals = new Arrival[Math.Min(total, Math.Min(most, MaxTasks))];
            for (var index = 0; index < arrivals.Length; index++)
                arrivals[index] = _arrivals[PlaceOf(total - arrivals.Length + index)];
        }

        return (Array.ConvertAll(arrivals, arrival => arrival.ToSimulate()), total);
    }

    private static int PlaceOf(long number) => (int)(number % MaxTasks);

    private void Measure(long sequence, long trueLength)
    {
        lock (_gate)
        {
            if (!_unmeasured.Remove(sequence, out var place))
                return;
            ref var arrival = ref _arrivals[place];
            var measured = arrival.Spec.Unpack().WithTrueLength(trueLength);
            arrival = arrival with { Spec = new PackedSpec(measured) };
        }
    }

    private readonly record struct Arrival(long Step, long Sequence, PackedSpec Spec)
    {
        public TaskSpec ToSimulate()
        {
            var spec = Spec.Unpack() with { Arrival = Step };
            return spec.EndedByDevice ? spec.WithTrueLength(spec.Length) : spec;
        }
    }
}
