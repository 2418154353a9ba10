using FairTS.Orchestrator.Failover;
using FairTS.Orchestrator.Journal;

namespace FairTS.Benchmarks;

/// <param name="Unanswered">The submits that a device may have under way. The echo has one.</param>
internal sealed record Arrangement(string Name, bool OwnConnections, int Unanswered = 1);

/// <summary>
/// Throughput and latency. The server and the echo each have a process, and the clients of both run
/// in this one.
/// </summary>
internal static class LoadRows
{
    public const int Devices = 100;

    /// <summary>A fog task lasts up to 200 steps, so the site is steady after 2 s.</summary>
    public static readonly TimeSpan Step = TimeSpan.FromMilliseconds(10);

    /// <summary>Pools for 100,000 tasks/s, so that the processor is what runs out.</summary>
    public static readonly Capacity Site = Fog.SiteFor(tasksPerStep: 1000);

    public static readonly TimeSpan Warming = TimeSpan.FromSeconds(10);
    public static readonly TimeSpan Measuring = TimeSpan.FromSeconds(6);

    private static readonly TimeSpan Refilling = TimeSpan.FromSeconds(2);

    private static readonly Arrangement Shared = new("one connection", OwnConnections: false);
    private static readonly Arrangement Own = new("a connection each", OwnConnections: true);
    private static readonly Arrangement Batched =
        new("one connection, 20 under way", OwnConnections: false, Unanswered: 20);

    public static async Task ThroughputAsync(Bench bench)
    {
        foreach (var arrangement in new[] { Shared, Batched, Own })
        {
            var echo = await Baselines.EchoAsync(bench, arrangement.OwnConnections, keys: null);
            var rate = await TasksPerSecondAsync(bench, arrangement);
            ReportThroughput(arrangement.Name, rate, echo, target: arrangement == Shared ? 0.35 : 0.25);
        }
    }

    public static async Task LatencyAsync(Bench bench)
    {
        foreach (var arrangement in new[] { Shared, Own })
        {
            var rate = await TasksPerSecondAsync(bench, arrangement) / 2;
            var echo = await Baselines.EchoAsync(bench, arrangement.OwnConnections, keys: null);
            var commit = Baselines.LoneCommitMilliseconds(() => new SqliteStore(bench.NewPath()));
            using var site = await ServedSite.StartAsync(bench, Site, Step);
            await using var load =
                await Load.ConnectAsync(site, Devices, arrangement.OwnConnections);
            await load.PaceAsync(rate, Warming);
            await ReportLatencyAsync(arrangement.Name, load, rate, commit, echo);
        }
    }

    public static Task TlsAsync(Bench bench) =>
        AsTheChartRunsAsync(bench, store: [], () => new SqliteStore(bench.NewPath()));

    public static Task PostgresAsync(Bench bench) => AsTheChartRunsAsync(
        bench,
        store: ["--store", bench.DatabaseUrl, "--site", "load"],
        () => new PostgresStore(bench.DatabaseUrl, site: "lone-commits"));

    /// <summary>
    /// With TLS and tokens. One server gives both figures, which saves a warming.
    /// </summary>
    private static async Task AsTheChartRunsAsync(
        Bench bench, string[] store, Func<IJournalStore> openBaselineStore)
    {
        var keys = await Keys.OfAsync(bench);
        var echo = await Baselines.EchoAsync(bench, Own.OwnConnections, keys);
        var commit = Baselines.LoneCommitMilliseconds(openBaselineStore);
        using var site = await ServedSite.StartAsync(bench, Site, Step, keys: keys, flags: store);
        await using var load = await Load.ConnectAsync(site, Devices, Own.OwnConnections);
        var rate = await SaturateAsync(site, load, Own);
        ReportThroughput("throughput", rate, echo, target: 0.25);
        await load.PaceAsync(rate / 2, Refilling);
        await ReportLatencyAsync("latency", load, rate / 2, commit, echo);
    }

    private static Task<double> TasksPerSecondAsync(Bench bench, Arrangement arrangement) =>
        bench.Once(arrangement, async () =>
        {
            using var site = await ServedSite.StartAsync(bench, Site, Step);
            await using var load =
                await Load.ConnectAsync(site, Devices, arrangement.OwnConnections);
            return await SaturateAsync(site, load, arrangement);
        });

    /// <summary>Returns the tasks per second.</summary>
    private static async Task<double> SaturateAsync(
        ServedSite site, Load load, Arrangement arrangement)
    {
        load.Saturate(arrangement.Unanswered);
        await Task.Delay(Warming);
        var finishedBefore = load.Finished;
        var clock = Stopwatch.StartNew();
        var serverBefore = site.Process.ProcessorTime;
        var devicesBefore = Environment.CpuUsage.TotalTime;
        await Task.Delay(Measuring);
        var finished = load.Finished - finishedBefore;
        var rate = finished / clock.Elapsed.TotalSeconds;
        var server = (site.Process.ProcessorTime - serverBefore).TotalMicroseconds / finished;
        var devices = (Environment.CpuUsage.TotalTime - devicesBefore).TotalMicroseconds / finished;
        Report.Note(
            $"{arrangement.Name}: a task takes {server:0.0} us of processor time in the server "
            + $"and {devices:0.0} us in the devices");
        await load.DrainAsync();
        return rate;
    }

    private static void ReportThroughput(string what, double rate, EchoFigures echo, double target) => Report.Line(
        what,
        $"{rate:N0} tasks/s, {rate / echo.PerSecond:0.00} times",
        $"echo: {echo.PerSecond:N0} messages/s",
        $"at least {target} times",
        rate >= target * echo.PerSecond);

    private static async Task ReportLatencyAsync(
        string what, Load load, double rate, double commitMilliseconds, EchoFigures echo)
    {
        var times = await load.PaceAsync(rate, Measuring);
        await load.DrainAsync();
        var p99 = Report.Percentile(times, 99);
        var baseline = commitMilliseconds + echo.LoneMilliseconds;
        Report.Line(
            what,
            $"p99 {p99:0.0} ms, {p99 / baseline:0.0} times",
            $"commit {commitMilliseconds:0.000} ms + echo {echo.LoneMilliseconds:0.000} ms",
            "at most 20 times",
            p99 <= 20 * baseline);
        Report.Note(
            $"at {rate:N0} tasks/s: p50 {Report.Median(times):0.0} ms, "
            + $"p90 {Report.Percentile(times, 90):0.0} ms, most {times.Max():0.0} ms");
    }
}
