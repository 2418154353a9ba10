using System.Runtime.CompilerServices;
using FairTS.Scheduling.Model;
using FairTS.Scheduling.Planning;

namespace FairTS.Scheduling.Queueing;

internal sealed partial class DemandIndex
{
    /// <summary>Where a task stands in the tree.</summary>
    private readonly record struct Key(ulong Shape, long Sequence)
    {
        public bool IsLeftOf(Key other) =>
            Shape == other.Shape ? Sequence < other.Sequence : Shape < other.Shape;
    }

    /// <summary>
    /// What a search compares, of one task or of a subtree. These are copies, because following a
    /// pointer costs a cache miss on a long queue.
    /// </summary>
    private struct Summary
    {
        /// <summary>The leftmost.</summary>
        public Key Key;

        /// <summary>The least.</summary>
        public Tenure Tenure;

        /// <summary>Every place that some task needs.</summary>
        public Places Places;

        private RankPerOrder _firsts;

        public static Summary Of(SiteTask task, Key key, Ranking rankOf)
        {
            var summary = new Summary
            {
                Key = key,
                Tenure = Tenure.Planned(task, 1),
                Places = task.Need.Places,
            };
            for (var order = 0; order < Orders; order++)
                summary._firsts[order] = rankOf(task, (TaskOrder)order);
            return summary;
        }

        public readonly Rank First(TaskOrder order) => _firsts[(int)order];

        /// <summary>Makes it a summary of the other's tasks too, but for the key.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Absorb(in Summary other)
        {
            Tenure = Tenure.Least(other.Tenure);
            Places = Places.With(other.Places);
            for (var order = 0; order < Orders; order++)
            {
                if (other._firsts[order].Precedes(_firsts[order]))
                    _firsts[order] = other._firsts[order];
            }
        }

        [InlineArray(Orders)]
        private struct RankPerOrder
        {
            private Rank _first;
        }
    }
}
