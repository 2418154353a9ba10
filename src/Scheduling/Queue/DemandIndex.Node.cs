using System.Runtime.CompilerServices;

namespace FairTS.Scheduling;

internal sealed partial class DemandIndex
{
    /// <summary>A waiting task, with a summary of the subtree below it.</summary>
    internal sealed class Node(int width)
    {
        private const int ShapeBitsPerPlace = 10;

        public Node? Left;
        public Node? Right;

        private ulong _shape;
        private long _sequence;
        private long _length;
        private double _cost;
        private Node _oldest = null!;
        private Node _shortest = null!;
        private Node _cheapest = null!;

        public SiteTask Task { get; private set; } = null!;

        public long[] Need { get; private set; } = [];

        /// <summary>The least demand in each place, over the subtree.</summary>
        public long[] LeastNeed { get; } = new long[width];

        public ulong Priority { get; private set; }

        public void Reset(SiteTask task, Layout layout)
        {
            (Task, Need, _sequence, _length) = (task, task.Need.Amounts, task.Sequence, task.Length);
            _cost = task.Cost;
            _shape = Shape(Need, layout);
            Priority = SeededRandom.Mix((ulong)_sequence);
            _oldest = _shortest = _cheapest = this;
            for (var place = 0; place < LeastNeed.Length; place++)
                LeastNeed[place] = Need[place];
        }

        /// <summary>Lets go of other objects, so that a spare node keeps none alive.</summary>
        public Node Emptied()
        {
            (Left, Right, Task, _oldest, _shortest, _cheapest) = (null, null, null!, null!, null!, null!);
            return this;
        }

        public Node First(TaskOrder order) => order == TaskOrder.Oldest ? _oldest : order == TaskOrder.Shortest ? _shortest : _cheapest;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Precedes(Node other, TaskOrder order) => order switch
        {
            TaskOrder.Shortest when _length != other._length => _length < other._length,
            TaskOrder.Cheapest when _cost != other._cost => _cost < other._cost,
            _ => _sequence < other._sequence,
        };

        public bool IsLeftOf(Node other) => _shape != other._shape ? _shape < other._shape : _sequence < other._sequence;

        /// <summary>Takes the summary of a subtree into this one.</summary>
        public void Absorb(Node? below)
        {
            if (below is null)
                return;
            if (below._oldest.Precedes(_oldest, TaskOrder.Oldest))
                _oldest = below._oldest;
            if (below._shortest.Precedes(_shortest, TaskOrder.Shortest))
                _shortest = below._shortest;
            if (below._cheapest.Precedes(_cheapest, TaskOrder.Cheapest))
                _cheapest = below._cheapest;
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

            return changed | Renew(ref _oldest, TaskOrder.Oldest) | Renew(ref _shortest, TaskOrder.Shortest) | Renew(ref _cheapest, TaskOrder.Cheapest);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private bool Renew(ref Node known, TaskOrder order)
        {
            var first = Left is not null && Left.First(order).Precedes(this, order) ? Left.First(order) : this;
            if (Right is not null && Right.First(order).Precedes(first, order))
                first = Right.First(order);
            if (first == known)
                return false;
            known = first;
            return true;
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
    }
}
