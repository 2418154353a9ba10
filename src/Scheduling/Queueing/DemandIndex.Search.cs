using FairTS.Scheduling.Planning;

namespace FairTS.Scheduling.Queueing;

internal sealed partial class DemandIndex
{
    /// <summary>What a search looks for.</summary>
    private interface IWanted
    {
        /// <summary>Exact for one task. For a subtree, false only if it has none.</summary>
        bool MayBeIn(in Summary summary, ReadOnlySpan<long> leastNeed);
    }

    /// <summary>The first task in an order, whether or not it fits.</summary>
    public SiteTask? First(TaskOrder order)
    {
        if (Count == 0)
            return null;
        var node = _root;
        while (true)
        {
            var row = FirstOf(node.Rows, (1 << node.Rows.Length) - 1, order);
            if (node.IsLeaf)
                return node.TaskAt(row);
            node = node.ChildAt(row);
        }
    }

    /// <summary>The first task in an order that needs a place, whether or not it fits.</summary>
    public SiteTask? FirstNeeding(int place, TaskOrder order)
    {
        SiteTask? found = null;
        var finds = new Finds(order, new Span<SiteTask>(ref found!), _rankOf);
        Find(_root, new Needing(place), ref finds);
        return found;
    }

    public SiteTask? FirstFitting(in Room room, TaskOrder order)
    {
        SiteTask? found = null;
        FirstFitting(room, order, new Span<SiteTask>(ref found!));
        return found;
    }

    /// <summary>Fills a span with the first tasks in an order that fit, and returns how many.</summary>
    public int FirstFitting(in Room room, TaskOrder order, Span<SiteTask> tasks)
    {
        if (tasks.IsEmpty)
            return 0;
        var finds = new Finds(order, tasks, _rankOf);
        Find(_root, new Fitting(room), ref finds);
        return finds.Count;
    }

    private static void Find<TWanted>(Node node, scoped in TWanted wanted, ref Finds finds)
        where TWanted : IWanted, allows ref struct
    {
        var rows = node.Rows;
        var order = finds.Order;
        var open = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            ref readonly var summary = ref rows[row].Summary;
            if (finds.Wants(summary.First(order)) && wanted.MayBeIn(summary, node.LeastNeedAt(row)))
                open |= 1 << row;
        }

        // The most promising row goes first, so that its finds rule out more of the others.
        while (open != 0)
        {
            var row = FirstOf(rows, open, order);
            var rank = rows[row].Summary.First(order);
            if (!finds.Wants(rank))
                return;
            open &= ~(1 << row);
            if (node.IsLeaf)
                finds.Keep(node.TaskAt(row), rank);
            else
                Find(node.ChildAt(row), wanted, ref finds);
        }
    }

    /// <param name="among">A bit for each row to consider; at least one.</param>
    private static int FirstOf(ReadOnlySpan<Row> rows, int among, TaskOrder order)
    {
        var first = int.TrailingZeroCount(among);
        var firstRank = rows[first].Summary.First(order);
        while ((among &= among - 1) != 0)
        {
            var row = int.TrailingZeroCount(among);
            var rank = rows[row].Summary.First(order);
            if (rank.Precedes(firstRank))
                (first, firstRank) = (row, rank);
        }

        return first;
    }

    private readonly struct Needing(int place) : IWanted
    {
        public bool MayBeIn(in Summary summary, ReadOnlySpan<long> leastNeed) => summary.Places.Contains(place);
    }

    private readonly ref struct Fitting(Room room) : IWanted
    {
        private readonly Room _room = room;

        public bool MayBeIn(in Summary summary, ReadOnlySpan<long> leastNeed) =>
            _room.Admits(leastNeed, 1, summary.Tenure);
    }

    /// <summary>The best tasks that a search has found so far, in order.</summary>
    private ref struct Finds(TaskOrder order, Span<SiteTask> best, Ranking rankOf)
    {
        private readonly Span<SiteTask> _best = best;
        private Rank _toBeat = Rank.Last;

        public TaskOrder Order { get; } = order;

        public int Count { get; private set; }

        public readonly bool Wants(Rank rank) => rank.Precedes(_toBeat);

        public void Keep(SiteTask task, Rank rank)
        {
            Count = Math.Min(Count + 1, _best.Length);
            var place = Count - 1;
            for (; place > 0 && rank.Precedes(rankOf(_best[place - 1], Order)); place--)
                _best[place] = _best[place - 1];
            _best[place] = task;
            if (Count == _best.Length)
                _toBeat = place == Count - 1 ? rank : rankOf(_best[^1], Order);
        }
    }
}
