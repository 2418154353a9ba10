namespace FairTS.Scheduling.Queueing;

internal sealed partial class DemandIndex
{
    private struct Row
    {
        public Summary Summary;

        /// <summary>A task in a leaf, and a node in any other.</summary>
        public object Below;
    }

    /// <summary>Rows in order of key, side by side in memory. Only the root can be empty.</summary>
    /// <param name="width">The places in a demand.</param>
    /// <param name="capacity">The rows to make room for. Most tenants' queues stay tiny.</param>
    private sealed class Node(int width, bool isLeaf, int capacity)
    {
        public const int MaxRows = 12;

        /// <summary>Well below the most, so that a merged node does not soon split again.</summary>
        private const int MaxMergedRows = 2 * MaxRows / 3;

        private Row[] _rows = new Row[capacity];
        private long[] _leastNeeds = new long[capacity * width];
        private int _count;

        public bool IsLeaf => isLeaf;

        public bool IsFull => _count == MaxRows;

        public ReadOnlySpan<Row> Rows => _rows.AsSpan(0, _count);

        public SiteTask TaskAt(int row) => (SiteTask)_rows[row].Below;

        public Node ChildAt(int row) => (Node)_rows[row].Below;

        /// <summary>The least demand in each place, over the tasks of a row.</summary>
        public Span<long> LeastNeedAt(int row) => _leastNeeds.AsSpan(row * width, width);

        /// <summary>The last row that does not begin right of a key, or else the first.</summary>
        public int RowFor(Key key) => Math.Max(0, CountUpTo(key) - 1);

        /// <summary>Adds a task to a leaf that is not full.</summary>
        public void Add(SiteTask task, in Summary summary)
        {
            var row = CountUpTo(summary.Key);
            OpenAt(row, task);
            _rows[row].Summary = summary;
            task.Need.Amounts.CopyTo(LeastNeedAt(row));
        }

        public void Adopt(int row, Node child)
        {
            OpenAt(row, child);
            Summarize(row);
        }

        /// <summary>Counts a new task in, and returns the child that is to take it.</summary>
        public Node MakeWayFor(in Summary task, ReadOnlySpan<long> need)
        {
            var row = RowFor(task.Key);
            if (ChildAt(row).IsFull)
            {
                Split(row);
                row = RowFor(task.Key);
            }

            ref var summary = ref _rows[row].Summary;
            summary.Absorb(task);
            if (task.Key.IsLeftOf(summary.Key))
                summary.Key = task.Key;
            Lower(LeastNeedAt(row), need);
            return ChildAt(row);
        }

        public void RemoveAt(int row)
        {
            Copy(this, row + 1, this, row, _count - row - 1);
            _rows[--_count] = default;
        }

        /// <summary>Brings a row up to date after its child lost a task.</summary>
        public void FollowRemovalBelow(int row)
        {
            if (ChildAt(row)._count == 0)
                RemoveAt(row);
            else if (ChildAt(row)._count > MaxMergedRows / 2 || !(TryMerge(row) || TryMerge(row - 1)))
                Summarize(row);
        }

        private static void Lower(Span<long> least, ReadOnlySpan<long> need)
        {
            for (var place = 0; place < least.Length; place++)
                least[place] = Math.Min(least[place], need[place]);
        }

        private void Copy(Node source, int from, Node target, int to, int rows)
        {
            if (rows == 0)
                return;
            source._rows.AsSpan(from, rows).CopyTo(target._rows.AsSpan(to));
            source._leastNeeds.AsSpan(from * width, rows * width).CopyTo(target._leastNeeds.AsSpan(to * width));
        }

        private int CountUpTo(Key key)
        {
            var rows = Rows;
            var count = 0;
            while (count < rows.Length && !key.IsLeftOf(rows[count].Summary.Key))
                count++;
            return count;
        }

        private void OpenAt(int row, object below)
        {
            if (_count == _rows.Length)
            {
                Array.Resize(ref _rows, Math.Min(2 * _count, MaxRows));
                Array.Resize(ref _leastNeeds, _rows.Length * width);
            }

            Copy(this, row, this, row + 1, _count++ - row);
            _rows[row].Below = below;
        }

        private void Split(int row)
        {
            var left = ChildAt(row);
            var right = new Node(width, left.IsLeaf, MaxRows);
            left.MoveRowsTo(right, from: MaxRows / 2);
            Summarize(row);
            Adopt(row + 1, right);
        }

        /// <summary>Joins the children of a row and of the next, if both are small.</summary>
        private bool TryMerge(int row)
        {
            if (row < 0 || row + 1 == _count || ChildAt(row)._count + ChildAt(row + 1)._count > MaxMergedRows)
                return false;
            ChildAt(row + 1).MoveRowsTo(ChildAt(row), from: 0);
            RemoveAt(row + 1);
            Summarize(row);
            return true;
        }

        private void MoveRowsTo(Node target, int from)
        {
            var moved = _count - from;
            Copy(this, from, target, target._count, moved);
            _rows.AsSpan(from, moved).Clear();
            target._count += moved;
            _count = from;
        }

        private void Summarize(int row)
        {
            var child = ChildAt(row);
            var rows = child.Rows;
            ref var summary = ref _rows[row].Summary;
            var least = LeastNeedAt(row);
            summary = rows[0].Summary;
            child.LeastNeedAt(0).CopyTo(least);
            for (var below = 1; below < rows.Length; below++)
            {
                summary.Absorb(rows[below].Summary);
                Lower(least, child.LeastNeedAt(below));
            }
        }
    }
}
