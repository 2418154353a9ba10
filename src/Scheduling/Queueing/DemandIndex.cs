using FairTS.Scheduling.Model;

namespace FairTS.Scheduling.Queueing;

/// <summary>
/// Waiting tasks, searchable for "the first few in an order that fit" without a scan. It is a
/// B-tree that keeps like demands together. Each row knows the least demand and the first ranks
/// below it, so a search skips whole subtrees.
/// </summary>
/// <param name="ranking">For other orders than the usual ones.</param>
internal sealed partial class DemandIndex(Layout layout, Ranking? ranking = null)
{
    private const int Orders = 3;

    private readonly Ranking _rankOf = ranking ?? Rank.Of;

    /// <summary>The first task in each order, or null until it is next asked for.</summary>
    private readonly (SiteTask? Task, Rank Rank)[] _firsts = new (SiteTask?, Rank)[Orders];
    private Node _root = new(layout.Width, isLeaf: true, capacity: 1);

    public int Count { get; private set; }

    /// <summary>Every place that some task needs.</summary>
    public Places Places
    {
        get
        {
            var places = default(Places);
            foreach (ref readonly var row in _root.Rows)
                places = places.With(row.Summary.Places);
            return places;
        }
    }

    public void Add(SiteTask task)
    {
        if (_root.IsFull)
        {
            var oldRoot = _root;
            _root = new Node(layout.Width, isLeaf: false, Node.MaxRows);
            _root.Adopt(0, oldRoot);
        }

        var summary = Summary.Of(task, KeyOf(task), _rankOf);
        var node = _root;
        while (!node.IsLeaf)
            node = node.MakeWayFor(summary, task.Need.Amounts);
        node.Add(task, summary);
        Count++;
        for (var order = 0; order < Orders; order++)
        {
            var rank = summary.First((TaskOrder)order);
            if (_firsts[order].Task is not null && rank.Precedes(_firsts[order].Rank))
                _firsts[order] = (task, rank);
        }
    }

    public void Remove(SiteTask task)
    {
        Remove(_root, KeyOf(task));
        Count--;
        while (!_root.IsLeaf && _root.Rows.Length == 1)
            _root = _root.ChildAt(0);
        foreach (ref var first in _firsts.AsSpan())
        {
            if (first.Task == task)
                first = default;
        }
    }

    /// <summary>A copy, in an order that does not depend on how the tree grew.</summary>
    public List<SiteTask> Tasks()
    {
        var tasks = new List<SiteTask>(Count);
        Collect(_root, tasks);
        return tasks;
    }

    private static void Collect(Node node, List<SiteTask> tasks)
    {
        for (var row = 0; row < node.Rows.Length; row++)
        {
            if (node.IsLeaf)
                tasks.Add(node.TaskAt(row));
            else
                Collect(node.ChildAt(row), tasks);
        }
    }

    private static void Remove(Node node, Key key)
    {
        var row = node.RowFor(key);
        if (node.IsLeaf)
        {
            var isThere = row < node.Rows.Length && node.Rows[row].Summary.Key == key;
            Invariant.Holds(isThere, "a task that leaves the queue is in it");
            node.RemoveAt(row);
            return;
        }

        Remove(node.ChildAt(row), key);
        node.FollowRemovalBelow(row);
    }

    private Key KeyOf(SiteTask task) => new(DemandShape.Of(task.Need, layout), task.Sequence);
}
