using System.Runtime.InteropServices;
using FairTS.Orchestrator.Model;
using FairTS.Scheduling;
using FairTS.Scheduling.Model;

namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// The tasks that a site remembers: all that have not ended, and a bounded number that have. Those
/// are packed, so what it returns of an ended task is a copy.
/// </summary>
internal sealed class TaskTable
{
    private readonly Dictionary<(DeviceName Device, PackedId Id), long> _sequences;

    // Forgotten tasks stay in this list until they are an eighth of it, which makes removal cheap.
    private readonly List<Entry> _bySequence;
    private readonly Shelves<PackedTask> _packed = new();
    private readonly EndedTasks _ended;
    private readonly EndedTasks _unacknowledged;

    /// <param name="tasks">In order of sequence.</param>
    public TaskTable(int maxEnded, List<TaskRecord> tasks)
    {
        _sequences = new(tasks.Count);
        _bySequence = new(tasks.Count);
        _ended = new(maxEnded);
        _unacknowledged = new(maxEnded);
        tasks.ForEach(Add);
        foreach (var task in tasks.Where(task => task.HasEnded).OrderBy(task => task.Finish))
            MarkEnded(task);
    }

    public int Count => _sequences.Count;

    public TaskRecord? Find(DeviceName device, string id) =>
        _sequences.TryGetValue((device, new PackedId(id)), out var sequence)
            ? TaskOf(EntryOf(sequence))
            : null;

    /// <summary>The tasks after a sequence number, in the engine's order.</summary>
    public IEnumerable<TaskRecord> After(long sequence) =>
        _bySequence.Skip(CountUpTo(sequence)).Where(entry => !entry.IsForgotten).Select(TaskOf);

    public IEnumerable<TaskRecord> Matching(TaskFilter filter) =>
        After(filter.After).Where(filter.Matches);

    /// <summary>The one task that an operator means, or null if there is none.</summary>
    /// <exception cref="BadInputException">Several tasks match.</exception>
    public TaskRecord? Only(TaskFilter filter) => Matching(filter).Take(2).ToList() switch
    {
        [var first, var second] => throw new BadInputException(
            $"several tasks match, such as those of {Owner(first)} and {Owner(second)}: name the device and the tenant"),
        var found => found.FirstOrDefault(),
    };

    public void Add(TaskRecord task)
    {
        _sequences.Add((task.Device, new PackedId(task.Spec.Id)), task.Sequence);
        _bySequence.Add(new Entry(task.Sequence, task, Place: null));
    }

    public void MarkEnded(TaskRecord task)
    {
        var place = _packed.Add(new PackedTask(task));
        EntryOf(task.Sequence) = new Entry(task.Sequence, Live: null, place);
        _ended.Add(task.Spec.Tenant, task.Sequence);
    }

    public void Acknowledge(TaskRecord ended)
    {
        ended.IsAcknowledged = true;
        Packed(ended.Sequence).IsAcknowledged = true;
    }

    /// <summary>
    /// Forgets the oldest end beyond the limit and returns its sequence number, or null if there is
    /// none. One that its device has not acknowledged goes to a second queue first.
    /// </summary>
    public long? ForgetExcess()
    {
        while (_ended.TakeExcess() is { } sequence)
        {
            ref var task = ref Packed(sequence);
            if (task.IsAcknowledged)
                return Forget(sequence);
            _unacknowledged.Add(task.Tenant, sequence);
        }

        if (_unacknowledged.TakeExcess() is { } unheard)
            return Forget(unheard);
        if (_bySequence.Count - Count > _bySequence.Count / 8)
            _bySequence.RemoveAll(entry => entry.IsForgotten);
        return null;
    }

    private static string Owner(TaskRecord task) =>
        $"device {Names.Quote(task.Device.Name)} (tenant {Names.Quote(task.Spec.Tenant)})";

    private long Forget(long sequence)
    {
        ref var entry = ref EntryOf(sequence);
        var place = entry.Place!.Value;
        _sequences.Remove(_packed[place].Name);
        _packed.Remove(place);
        entry = entry with { Place = null };
        return sequence;
    }

    private TaskRecord TaskOf(Entry entry) => entry.Live ?? _packed[entry.Place!.Value].Unpack();

    private ref PackedTask Packed(long sequence) => ref _packed[EntryOf(sequence).Place!.Value];

    private ref Entry EntryOf(long sequence) =>
        ref CollectionsMarshal.AsSpan(_bySequence)[CountUpTo(sequence) - 1];

    /// <summary>How many entries have at most this sequence number.</summary>
    private int CountUpTo(long sequence)
    {
        var low = 0;
        var high = _bySequence.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (_bySequence[middle].Sequence <= sequence)
                low = middle + 1;
            else
                high = middle;
        }

        return low;
    }

    /// <param name="Live">The task, until it ends.</param>
    /// <param name="Place">Where it is packed, from then until it is forgotten.</param>
    private readonly record struct Entry(long Sequence, TaskRecord? Live, int? Place)
    {
        public bool IsForgotten => Live is null && Place is null;
    }
}
