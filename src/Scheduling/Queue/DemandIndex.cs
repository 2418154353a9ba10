using System.Runtime.CompilerServices;

namespace FairTS.Scheduling;

/// <summary>
/// One tenant's waiting tasks, searchable for "the first few in an order that fit" without a scan. It is a treap that keeps
/// similar demands together, and each node knows its subtree's least demand and first task, so a search skips whole subtrees.
/// </summary>
internal sealed partial class DemandIndex(Layout layout)
{
    private const int MaxSpareNodes = 64;

    private readonly Stack<Node> _spare = new();
    private Node? _root;

    public int Count { get; private set; }

    /// <summary>The summed demand of the tasks, per pool and then of the link.</summary>
    public Int128[] Demand { get; } = new Int128[layout.Sizes.Length];

    public SiteTask Oldest => _root!.First(TaskOrder.Oldest).Task;

    public SiteTask Cheapest => _root!.First(TaskOrder.Cheapest).Task;

    public void Add(SiteTask task)
    {
        var node = task.IndexNode = _spare.TryPop(out var spare) ? spare : new Node(layout.Sizes.Length);
        node.Reset(task, layout);
        _root = Insert(_root, node);
        Count++;
        for (var place = 0; place < Demand.Length; place++)
            Demand[place] += task.Need.Amounts[place];
    }

    public void Remove(SiteTask task)
    {
        var changed = true;
        _root = Delete(_root!, task.IndexNode!, ref changed);
        if (_spare.Count < MaxSpareNodes)
            _spare.Push(task.IndexNode!.Emptied());
        task.IndexNode = null;
        Count--;
        for (var place = 0; place < Demand.Length; place++)
            Demand[place] -= task.Need.Amounts[place];
    }

    /// <summary>Merges the first tasks that fit into <paramref name="best"/>, of which <paramref name="count"/> are filled and in order.</summary>
    public void Search(in Room room, TaskOrder order, Span<SiteTask> best, ref int count)
    {
        var finds = new Finds(order, best, count);
        Search(_root, room, ref finds);
        count = finds.Count;
    }

    public SiteTask? FirstFitting(in Room room, TaskOrder order)
    {
        SiteTask? found = null;
        var count = 0;
        Search(room, order, new Span<SiteTask>(ref found!), ref count);
        return found;
    }

    private static void Search(Node? node, in Room room, ref Finds finds)
    {
        var order = finds.Order;
        if (node is null || !finds.Wants(node.FirstRank(order)) || !room.Admits(node.LeastNeed, 1, node.LeastLength))
            return;
        if (node.Left is null && node.Right is null || finds.WantsOne && Fits(node.First(order), room))
        {
            finds.Keep(node.First(order));
            return;
        }

        // The more promising side goes first, so that its finds rule out more of the other.
        var rightFirst = node.Left is null || node.Right is not null && node.Right.FirstRank(order).Precedes(node.Left.FirstRank(order));
        Search(rightFirst ? node.Right : node.Left, room, ref finds);
        if (finds.Wants(node.OwnRank(order)) && Fits(node, room))
            finds.Keep(node);
        Search(rightFirst ? node.Left : node.Right, room, ref finds);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Fits(Node node, in Room room) => room.Admits(node.Need, 1, node.Length);

    private static Node Insert(Node? tree, Node node)
    {
        if (tree is null)
            return node;
        if (node.Priority > tree.Priority)
        {
            Split(tree, node, out node.Left, out node.Right);
            node.Summarize();
            return node;
        }

        tree.Absorb(node);
        ref var side = ref node.IsLeftOf(tree) ? ref tree.Left : ref tree.Right;
        side = Insert(side, node);
        return tree;
    }

    private static Node? Delete(Node tree, Node node, ref bool changed)
    {
        if (tree == node)
            return Join(tree.Left, tree.Right);
        ref var side = ref node.IsLeftOf(tree) ? ref tree.Left : ref tree.Right;
        side = Delete(side!, node, ref changed);
        changed = changed && tree.Summarize();
        return tree;
    }

    private static void Split(Node? tree, Node at, out Node? left, out Node? right)
    {
        (left, right) = (tree, tree);
        if (tree is null)
            return;
        if (at.IsLeftOf(tree))
            Split(tree.Left, at, out left, out tree.Left);
        else
            Split(tree.Right, at, out tree.Right, out right);
        tree.Summarize();
    }

    private static Node? Join(Node? left, Node? right)
    {
        if (left is null || right is null)
            return left ?? right;
        var top = left.Priority > right.Priority ? left : right;
        if (top == left)
            left.Right = Join(left.Right, right);
        else
            right.Left = Join(left, right.Left);
        top.Summarize();
        return top;
    }

    /// <summary>The best tasks that a search has found so far, in order.</summary>
    private ref struct Finds(TaskOrder order, Span<SiteTask> best, int count)
    {
        private readonly Span<SiteTask> _best = best;
        private Rank _toBeat = count == best.Length ? Rank.Of(best[^1], order) : new Rank(double.PositiveInfinity, 0);

        public TaskOrder Order { get; } = order;

        public int Count { get; private set; } = count;

        public readonly bool WantsOne => _best.Length == 1;

        public readonly bool Wants(Rank rank) => rank.Precedes(_toBeat);

        public void Keep(Node node)
        {
            var (rank, place) = (node.OwnRank(Order), Count < _best.Length ? Count++ : Count - 1);
            for (; place > 0 && rank.Precedes(Rank.Of(_best[place - 1], Order)); place--)
                _best[place] = _best[place - 1];
            _best[place] = node.Task;
            if (Count == _best.Length)
                _toBeat = place == Count - 1 ? rank : Rank.Of(_best[^1], Order);
        }
    }
}
