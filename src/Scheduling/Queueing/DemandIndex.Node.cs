namespace FairTS.Scheduling.Queueing;

internal sealed partial class DemandIndex
{
    private struct Row
    {
        public Summary Summary;

        // A row of a leaf has a task, and any other a child.
        public SiteTask? Task;
        public Node? Child;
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

        public SiteTask TaskAt(int row) => _rows[row].Task!;

        public Node ChildAt(int row) => _rows[row].Child!;

        /// <summary>The least demand in each place, over the tasks of a row.</summary>
        public Span<long> LeastNeedAt(int row) => _leastNeeds.AsSpan(row * width, width);

        /// <summary>The last row that does not begin right of a key, or else the first.</summary>
        public int RowFor(Key key) => Math.Max(0, CountUpTo(key) - 1);

        /// <summary>Adds a task to a leaf that is not full.</summary>
        public void Add(SiteTask task, in Summary summary)
        {
            var row = CountUpTo(summary.Key);
            InsertAt(row, new Row { Summary = summary, Task = task });
            task.Need.Amounts.CopyTo(LeastNeedAt(row));
        }

        public void Adopt(int row, Node child)
        {
            InsertAt(row, new Row { Child = child });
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
            CopyRows(from: row + 1, _count - row - 1, this, to: row);
            _rows[--_count] = default;
        }

        /// <summary>Brings a row up to date after its child lost a task.</summary>
        public void FollowRemovalBelow(int row)
        {
            var left = ChildAt(row)._count;
            if (left == 0)
            {
                RemoveAt(row);
                return;
            }

            var isMerged = left <= MaxMergedRows / 2 && (TryMerge(row) || TryMerge(row - 1));
            if (!isMerged)
                Summarize(row);
        }

        private static void Lower(Span<long> least, ReadOnlySpan<long> need)
        {
            for (var place = 0; place < least.Length; place++)
                least[place] = Math.Min(least[place], need[place]);
        }

        private void CopyRows(int from, int rows, Node target, int to)
        {
            if (rows == 0)
                return;
            _rows.AsSpan(from, rows).CopyTo(target._rows.AsSpan(to));
            _leastNeeds.AsSpan(from * width, rows * width).CopyTo(target._leastNeeds.AsSpan(to * width));
        }

        private int CountUpTo(Key key)
        {
            var rows = Rows;
            var count = 0;
            while (count < rows.Length && !key.IsLeftOf(rows[count].Summary.Key))
                count++;
            return count;
        }

        private void InsertAt(int row, in Row added)
        {
            if (_count == _rows.Length)
            {
                Array.Resize(ref _rows, Math.Min(2 * _count, MaxRows));
                Array.Resize(ref _leastNeeds, _rows.Length * width);
            }

            CopyRows(from: row, _count - row, this, to: row + 1);
            _count++;
            _rows[row] = added;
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
            if (row < 0 || row + 1 == _count)
                return false;
            if (ChildAt(row)._count + ChildAt(row + 1)._count > MaxMergedRows)
                return false;
            ChildAt(row + 1).MoveRowsTo(ChildAt(row), from: 0);
            RemoveAt(row + 1);
            Summarize(row);
            return true;
        }

        private void MoveRowsTo(Node target, int from)
        {
            var moved = _count - from;
            CopyRows(from, moved, target, to: target._count);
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
