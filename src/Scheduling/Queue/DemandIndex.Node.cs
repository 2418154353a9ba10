using System.Runtime.CompilerServices;

namespace FairTS.Scheduling;

internal sealed partial class DemandIndex
{
    /// <summary>A task's place in an order. A node keeps copies, because following a pointer to compare costs a cache miss on a long queue.</summary>
    internal readonly record struct Rank(double Key, long Sequence)
    {
        public static Rank Of(SiteTask task, TaskOrder order) =>
            new(order == TaskOrder.Oldest ? 0 : order == TaskOrder.Shortest ? task.Length : task.Cost, task.Sequence);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(Rank other) => Key < other.Key || Key == other.Key && Sequence < other.Sequence;
    }

    /// <summary>A waiting task, with a summary of the subtree below it.</summary>
    internal sealed class Node(int width)
    {
        private const int Orders = 3;
        private const int ShapeBitsPerPlace = 10;

        public Node? Left;
        public Node? Right;

        private ulong _shape;
        private long _sequence;
        private double _cost;
        private PerOrder<Rank> _firstRanks;
        private PerOrder<Node> _firsts;

        public SiteTask Task { get; private set; } = null!;

        public long Length { get; private set; }

        public long[] Need { get; private set; } = [];

        /// <summary>The least demand in each place, over the subtree.</summary>
        public long[] LeastNeed { get; } = new long[width];

        public long LeastLength => (long)FirstRank(TaskOrder.Shortest).Key;

        public ulong Priority { get; private set; }

        public void Reset(SiteTask task, Layout layout)
        {
            (Task, Need, _sequence, Length, _cost) = (task, task.Need.Amounts, task.Sequence, task.Length, task.Cost);
            _shape = Shape(Need, layout);
            Priority = SeededRandom.Mix((ulong)_sequence);
            for (var order = 0; order < Orders; order++)
                (_firsts[order], _firstRanks[order]) = (this, OwnRank((TaskOrder)order));
            for (var place = 0; place < LeastNeed.Length; place++)
                LeastNeed[place] = Need[place];
        }

        /// <summary>Lets go of other objects, so that a spare node keeps none alive.</summary>
        public Node Emptied()
        {
            (Left, Right, Task, _firsts) = (null, null, null!, default);
            return this;
        }

        public Node First(TaskOrder order) => _firsts[(int)order];

        public Rank FirstRank(TaskOrder order) => _firstRanks[(int)order];

        public Rank OwnRank(TaskOrder order) => new(order == TaskOrder.Oldest ? 0 : order == TaskOrder.Shortest ? Length : _cost, _sequence);

        public bool IsLeftOf(Node other) => _shape != other._shape ? _shape < other._shape : _sequence < other._sequence;

        /// <summary>Takes a node that joins the subtree into the summary.</summary>
        public void Absorb(Node below)
        {
            for (var order = 0; order < Orders; order++)
            {
                if (below._firstRanks[order].Precedes(_firstRanks[order]))
                    (_firsts[order], _firstRanks[order]) = (below, below._firstRanks[order]);
            }

            for (var place = 0; place < LeastNeed.Length; place++)
                LeastNeed[place] = Math.Min(LeastNeed[place], below.LeastNeed[place]);
        }

        /// <summary>Rebuilds the summary from the children, and says whether it changed.</summary>
        public bool Summarize()
        {
            var changed = false;
            for (var place = 0; place < LeastNeed.Length; place++)
            {
                var least = Math.Min(Need[place], Math.Min(Left?.LeastNeed[place] ?? long.MaxValue, Right?.LeastNeed[place] ?? long.MaxValue));
                changed |= least != LeastNeed[place];
                LeastNeed[place] = least;
            }

            for (var order = 0; order < Orders; order++)
            {
                var (rank, side) = (OwnRank((TaskOrder)order), (Node?)null);
                if (Left is not null && Left._firstRanks[order].Precedes(rank))
                    (rank, side) = (Left._firstRanks[order], Left);
                if (Right is not null && Right._firstRanks[order].Precedes(rank))
                    (rank, side) = (Right._firstRanks[order], Right);
                if (rank.Sequence != _firstRanks[order].Sequence)
                    (_firsts[order], _firstRanks[order], changed) = (side?._firsts[order] ?? this, rank, true);
            }

            return changed;
        }

        /// <summary>Interleaves the bits of the demands (a Z-order curve), so that neighbours in the tree are alike in every pool.</summary>
        private static ulong Shape(long[] need, Layout layout)
        {
            var bits = Math.Min(ShapeBitsPerPlace, 64 / need.Length);
            var shape = 0UL;
            for (var place = 0; place < need.Length; place++)
            {
                // The root spreads small demands, which are the common ones, over more values.
                var level = (ulong)(int)(Math.Sqrt(layout.Fraction(place, need[place])) * ((1 << bits) - 1));
                for (var shift = place; level != 0; level >>= 1, shift += need.Length)
                    shape |= (level & 1) << shift;
            }

            return shape;
        }

        [InlineArray(Orders)]
        private struct PerOrder<T>
        {
            private T _first;
        }
    }
}
