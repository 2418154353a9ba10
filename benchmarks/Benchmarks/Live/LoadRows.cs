using FairTS.Orchestrator;

namespace FairTS.Benchmarks;

/// <param name="Unanswered">The submits that a device may have under way. The echo always has one message under way.</param>
internal sealed record Arrangement(string Name, bool OwnConnections, int Unanswered);

/// <summary>The server and the echo each have a process, and the clients of both run in this one.</summary>
internal static class LoadRows
{
    public const int Devices = 100;

    /// <summary>A fog task lasts up to 200 steps, so with these the site is in its steady state after 2 s.</summary>
    public static readonly TimeSpan Step = TimeSpan.FromMilliseconds(10);

    /// <summary>Pools for 100,000 tasks/s, so that the processor is what runs out.</summary>
    public static readonly Capacity Site = Fog.SiteFor(tasksPerStep: 1000);

    private static readonly TimeSpan Warming = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan Measuring = TimeSpan.FromSeconds(6);

    private static readonly Arrangement Shared = new("one connection", OwnConnections: false, Unanswered: 1);
    private static readonly Arrangement Own = new("a connection each", OwnConnections: true, Unanswered: 1);
    private static readonly Arrangement Batched = new("one connection, 20 under way", OwnConnections: false, Unanswered: 20);

    public static async Task ThroughputAsync(Bench bench)
    {
        foreach (var arrangements in new[] { Shared, Batched, Own }.GroupBy(arrangement => arrangement.OwnConnections))
        {
            var echo = await EchoesPerSecondAsync(bench, arrangements.Key);
            foreach (var arrangement in arrangements)
            {
                var rate = await TasksPerSecondAsync(bench, arrangement);
                Report.Line(
                    arrangement.Name, $"{rate:N0} tasks/s, {rate / echo:0.00} times", $"echo: {echo:N0} messages/s",
                    "at least 0.25 times", rate >= 0.25 * echo);
            }
        }
    }

    public static async Task LatencyAsync(Bench bench)
    {
        foreach (var arrangement in new[] { Shared, Own })
        {
            var rate = await TasksPerSecondAsync(bench, arrangement) / 2;
            var (commit, trip) = (LoneCommitMilliseconds(bench), await LoneEchoMillisecondsAsync(bench));
            using var site = await ServedSite.StartAsync(bench, Site, Step);
            await using var load = await Load.ConnectAsync(site, Devices, arrangement.OwnConnections);
            await load.PaceAsync(rate, Warming);
            var times = await load.PaceAsync(rate, Measuring);
            await load.DrainAsync();
            var p99 = Report.Percentile(times, 99);
            Report.Line(
                arrangement.Name, $"p99 {p99:0.0} ms, {p99 / (commit + trip):0.0} times", $"commit {commit:0.000} ms + echo {trip:0.000} ms",
                "at most 20 times", p99 <= 20 * (commit + trip));
            Report.Note($"at {rate:N0} tasks/s: p50 {Report.Median(times):0.0} ms, p90 {Report.Percentile(times, 90):0.0} ms, most {times.Max():0.0} ms");
        }
    }

    private static async Task<double> TasksPerSecondAsync(Bench bench, Arrangement arrangement)
    {
        if (bench.Throughput.TryGetValue(arrangement, out var known))
            return known;
        using var site = await ServedSite.StartAsync(bench, Site, Step);
        await using var load = await Load.ConnectAsync(site, Devices, arrangement.OwnConnections);
        load.Saturate(arrangement.Unanswered);
        await Task.Delay(Warming);
        var (before, clock) = (load.Finished, Stopwatch.StartNew());
        var (server, devices) = (site.Process.ProcessorTime, Environment.CpuUsage.TotalTime);
        await Task.Delay(Measuring);
        var finished = load.Finished - before;
        var rate = finished / clock.Elapsed.TotalSeconds;
        Report.Note(
            $"{arrangement.Name}: a task takes {(site.Process.ProcessorTime - server).TotalMicroseconds / finished:0.0} us of processor "
            + $"time in the server and {(Environment.CpuUsage.TotalTime - devices).TotalMicroseconds / finished:0.0} us in the devices");
        await load.DrainAsync();
        return bench.Throughput[arrangement] = rate;
    }

    private static async Task<double> EchoesPerSecondAsync(Bench bench, bool ownConnections)
    {
        using var echo = await EchoStreams.OpenAsync(bench, Devices, ownConnections);
        await echo.RoundsPerSecondAsync(Warming);
        return await echo.RoundsPerSecondAsync(Measuring);
    }

    private static async Task<double> LoneEchoMillisecondsAsync(Bench bench)
    {
        using var echo = await EchoStreams.OpenAsync(bench, 1, ownConnections: false);
        await echo.RoundsPerSecondAsync(Warming / 2);
        return await echo.LoneMillisecondsAsync();
    }

    /// <summary>The median time to store one small entry, with the settings and on the disk of the server's journal.</summary>
    private static double LoneCommitMilliseconds(Bench bench)
    {
        using var store = new SqliteStore(bench.NewPath());
        store.TryHold();
        return Report.Median(Enumerable.Range(1, 2000).Select(number =>
        {
            var began = Stopwatch.GetTimestamp();
            store.Append(number, new byte[100], keepFrom: 0);
            return Stopwatch.GetElapsedTime(began).TotalMilliseconds;
        }));
    }
}
