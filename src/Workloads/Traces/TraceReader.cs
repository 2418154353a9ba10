namespace FairTS.Workloads;

/// <summary>Reads a trace or log of any known format, which it recognises by content.</summary>
internal static class TraceReader
{
    /// <summary>The lines that decide a file's format, separator, decimal mark and order of dates.</summary>
    private const int SampleLines = 1000;

    /// <exception cref="BadInputException">The file cannot be read. The message names the cause and the place.</exception>
    public static Trace Read(string path, ReadOptions? options = null)
    {
        options ??= new ReadOptions();
        using var file = new TextFile(path, options.Limits, options.Encoding);
        var sample = file.Peek(SampleLines);
        if (sample.All(string.IsNullOrWhiteSpace))
        {
            while (file.Peek(1) is [var blank, ..] && string.IsNullOrWhiteSpace(blank))
                file.ReadLine();
            sample = file.Peek(SampleLines);
        }

        if (sample.Length == 0)
            return new TraceBuilder(file, options, TraceFormat.Plain).Build([]);
        if (options.Map is { } map)
            return MappedTable.Read(new Table(file, map.FindHeader(file, sample), sample, options), map, options);
        if (Header.Find(sample, PlainTrace.Required) is { } plain)
            return PlainTrace.Read(new Table(file, plain, sample, options), options);
        if (Header.Find(sample, AlibabaPods.Required) is { } pods)
            return AlibabaPods.Read(new Table(file, pods, sample, options), options);
        if (GoogleEvents.Separator(sample) is { } separator)
            return GoogleEvents.Read(new Table(file, Header.None(separator, GoogleEvents.Width), sample, options), options);
        if (SwfLog.Recognises(sample))
            return SwfLog.Read(file, options);
        throw Unrecognised(path, sample);
    }

    private static BadInputException Unrecognised(string path, string[] sample)
    {
        if (sample.Any(line => line.Any(letter => char.IsControl(letter) && letter != '\t')))
            return new BadInputException($"{path} is a binary file, not text");
        if (sample.Any(line => line.StartsWith("sources:", StringComparison.Ordinal)))
            return new BadInputException($"{path} looks like a scenario, not a trace: give it with --workload");
        return new BadInputException(
            $"{path}, {Header.WhyNotFound(sample, PlainTrace.Required)}. It is no SWF, Google or Alibaba log either. "
            + "To read another table, name its columns: --map arrival=COLUMN,length=COLUMN,cpu=COLUMN");
    }
}
