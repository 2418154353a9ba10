namespace FairTS.Workloads;

/// <summary>Writes plain traces.</summary>
internal static class TraceWriter
{
    /// <summary>Writes a column for each of <paramref name="pools"/> and for every other pool that a task names.</summary>
    public static void Write(TextWriter writer, IReadOnlyCollection<TaskSpec> tasks, IEnumerable<string>? pools = null)
    {
        var columns = WriteHeader(writer, (pools ?? []).Concat(tasks.SelectMany(task => task.Demand.Pools)));
        foreach (var task in tasks)
            WriteRow(writer, task, columns);
    }

    /// <summary>Returns the columns for <see cref="WriteRow"/>: the pools that a site could have, once each.</summary>
    public static IReadOnlyList<string> WriteHeader(TextWriter writer, IEnumerable<string> pools)
    {
        var columns = pools.Distinct().Where(pool => pool != Capacity.LinkName && Names.PoolProblem(pool) is null).Take(Columns.MaxPools)
            .ToList();
        writer.Write($"{string.Join(',', [.. Columns.Fields, .. columns])}\n");
        return columns;
    }

    /// <summary>
    /// A task that is out of range, or demands a pool with no column, gets a length of -1, so that a replay rejects it too.
    /// </summary>
    public static void WriteRow(TextWriter writer, TaskSpec task, IReadOnlyList<string> columns)
    {
        var writable = task.Problem() is null && task.Demand.All(demand => demand.Value.Milli == 0 || columns.Contains(demand.Key));
        writer.Write(
            $"{CsvText.Cell(task.Id)},{task.Arrival},{(writable ? task.Length : -1)},{task.Overhead:0.############################},");
        writer.Write($"{task.Bandwidth},{task.MaxMultiple},{CsvText.Cell(task.Tenant)}");
        foreach (var pool in columns)
            writer.Write($",{task.Demand[pool]}");
        writer.Write('\n');
    }
}
