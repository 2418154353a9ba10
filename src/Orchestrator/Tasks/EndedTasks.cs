namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// The numbers of a bounded count of ended tasks. The oldest goes first, unless one tenant has more
/// than half: then its own oldest does, so that no tenant can flush the others' ends.
/// </summary>
internal sealed class EndedTasks(int limit)
{
    private readonly Dictionary<string, Part> _parts = [];

    // Each part once, by the turn of its oldest task or of one that has gone since.
    private readonly PriorityQueue<Part, long> _byAge = new();
    private Part? _largest;
    private long _added;
    private int _count;

    public void Add(string tenant, long task)
    {
        if (!_parts.TryGetValue(tenant, out var part))
        {
            _parts[tenant] = part = new Part(tenant);
            _byAge.Enqueue(part, _added);
        }

        part.Enqueue((_added++, task));
        _count++;
        if (part.Count > (_largest?.Count ?? 0))
            _largest = part;
    }

    /// <summary>The next task to go, or null once the rest are within the limit.</summary>
    public long? TakeExcess()
    {
        if (_count <= limit)
            return null;
        var task = 2 * _largest!.Count > _count ? _largest.Dequeue().Task : TakeOldest();
        _count--;
        return task;
    }

    private long TakeOldest()
    {
        while (_byAge.TryPeek(out var first, out var turn) && first.Peek().Turn != turn)
            _byAge.DequeueEnqueue(first, first.Peek().Turn);
        var part = _byAge.Peek();
        var task = part.Dequeue().Task;
        if (part.Count == 0)
        {
            _byAge.Dequeue();
            _parts.Remove(part.Tenant);
        }

        return task;
    }

    /// <summary>One tenant's tasks, oldest first.</summary>
    private sealed class Part(string tenant) : Queue<(long Turn, long Task)>
    {
        public string Tenant => tenant;
    }
}
