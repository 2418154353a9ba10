using FairTS.Scheduling.Planning;

namespace FairTS.Scheduling.Queueing;

internal sealed partial class DemandIndex
{
    private const int MaxRanksOnStack = 64;

    /// <summary>What a search looks for.</summary>
    private interface IWanted
    {
        /// <summary>Exact for one task. For a subtree, false only if it has none.</summary>
        bool MayBeIn(in Summary summary, ReadOnlySpan<long> leastNeed);
    }

    /// <summary>The first task in an order, whether or not it fits.</summary>
    public SiteTask? First(TaskOrder order)
    {
        ref var first = ref _firsts[(int)order];
        if (first.Task is null && Count > 0)
            first = FindFirst(order);
        return first.Task;
    }

    /// <summary>The first task in an order that needs a place, whether or not it fits.</summary>
    public SiteTask? FirstNeeding(int place, TaskOrder order)
    {
        var first = First(order);
        if (first is null || first.Need.Places.Contains(place))
            return first;
        var finds = new Finds(order, new Span<SiteTask>(ref first), stackalloc Rank[1]);
        Find(_root, new Needing(place), ref finds);
        return finds.Count > 0 ? first : null;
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
        if (tasks.IsEmpty || Count == 0)
            return 0;
        var most = Math.Min(tasks.Length, Count);
        var ranks = most <= MaxRanksOnStack ? stackalloc Rank[most] : new Rank[most];
        var finds = new Finds(order, tasks[..most], ranks);
        Find(_root, new Fitting(room), ref finds);
        return finds.Count;
    }

    private static void Find<TWanted>(Node node, scoped in TWanted wanted, ref Finds finds)
        where TWanted : IWanted, allows ref struct
    {
        var rows = node.Rows;
        var order = finds.Order;

        // The most promising row goes first, so that its finds rule out more of the others.
        var first = FirstOf(rows, AllOf(rows), order);
        if (wanted.MayBeIn(rows[first].Summary, node.LeastNeedAt(first)))
            FindBelow(rows[first], wanted, ref finds);

        // A bit for each other row that may still hold a better task.
        var open = 0;
        for (var row = 0; row < rows.Length; row++)
        {
            ref readonly var summary = ref rows[row].Summary;
            if (row == first || !finds.Wants(summary.First(order)))
                continue;
            if (wanted.MayBeIn(summary, node.LeastNeedAt(row)))
                open |= 1 << row;
        }

        while (open != 0)
        {
            var next = FirstOf(rows, open, order);
            if (!finds.Wants(rows[next].Summary.First(order)))
                return;
            FindBelow(rows[next], wanted, ref finds);
            open &= ~(1 << next);
        }
    }

    private static void FindBelow<TWanted>(in Row row, scoped in TWanted wanted, ref Finds finds)
        where TWanted : IWanted, allows ref struct
    {
        if (row.Child is { } child)
            Find(child, wanted, ref finds);
        else
            finds.Keep(row.Task!, row.Summary.First(finds.Order));
    }

    private static int AllOf(ReadOnlySpan<Row> rows) => (1 << rows.Length) - 1;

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

    private (SiteTask Task, Rank Rank) FindFirst(TaskOrder order)
    {
        var rows = _root.Rows;
        while (true)
        {
            ref readonly var first = ref rows[FirstOf(rows, AllOf(rows), order)];
            if (first.Child is null)
                return (first.Task!, first.Summary.First(order));
            rows = first.Child.Rows;
        }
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
    private ref struct Finds(TaskOrder order, Span<SiteTask> best, Span<Rank> ranks)
    {
        private readonly Span<SiteTask> _best = best;
        private readonly Span<Rank> _ranks = ranks;
        private Rank _toBeat = Rank.Last;

        public TaskOrder Order { get; } = order;

        public int Count { get; private set; }

        public readonly bool Wants(Rank rank) => rank.Precedes(_toBeat);

        public void Keep(SiteTask task, Rank rank)
        {
            Count = Math.Min(Count + 1, _best.Length);
            var place = Count - 1;
            for (; place > 0 && rank.Precedes(_ranks[place - 1]); place--)
            {
                _best[place] = _best[place - 1];
                _ranks[place] = _ranks[place - 1];
            }

            _best[place] = task;
            _ranks[place] = rank;
            if (Count == _best.Length)
                _toBeat = _ranks[^1];
        }
    }
}
