using System.IO.Compression;
using System.Text;

namespace FairTS.Workloads.Tests;

/// <summary>Puts text through the real readers, by way of a real file.</summary>
internal static class Files
{
    public static Trace Trace(string text, ReadOptions options = null) => Trace(Encoding.UTF8.GetBytes(text), options);

    public static Trace Trace(byte[] bytes, ReadOptions options = null) =>
        Through(bytes, "trace.csv", path => TraceReader.Read(path, options));

    public static Scenario Scenario(string text) => Scenario(Encoding.UTF8.GetBytes(text));

    public static Scenario Scenario(byte[] bytes) => Through(bytes, "mine.yaml", Workloads.Scenario.Load);

    public static SiteSettings Settings(string text) => Settings(Encoding.UTF8.GetBytes(text));

    public static SiteSettings Settings(byte[] bytes) =>
        Through(bytes, "site.yaml", path => SiteSettings.From(SettingValues.Load(path, SiteSettings.Keys)));

    public static string Refusal(Func<object> read) => Assert.Throws<BadInputException>(read).Message;

    public static string Csv(IReadOnlyCollection<TaskSpec> tasks)
    {
        var writer = new StringWriter();
        TraceWriter.Write(writer, tasks);
        return writer.ToString();
    }

    /// <summary>The tasks as rows of a plain trace: id, arrival, length, overhead, bandwidth, max_multiple, tenant and the pools.</summary>
    public static string[] Rows(this Trace trace) => Csv(trace.Tasks).Split('\n')[1..^1];

    public static byte[] Gzip(string text)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest))
            gzip.Write(Encoding.UTF8.GetBytes(text));
        return packed.ToArray();
    }

    private static T Through<T>(byte[] bytes, string name, Func<string, T> read)
    {
        using var folder = new TempDirectory();
        File.WriteAllBytes(folder.PathOf(name), bytes);
        return read(folder.PathOf(name));
    }
}
