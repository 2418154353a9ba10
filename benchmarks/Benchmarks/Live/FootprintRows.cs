namespace FairTS.Benchmarks;

/// <summary>What a server takes with no device, and with very many.</summary>
internal static class FootprintRows
{
    private static readonly TimeSpan Step = TimeSpan.FromMilliseconds(100);

    public static async Task IdleAsync(Bench bench)
    {
        using var site = await ServedSite.StartAsync(bench, Fog.Scenario.Capacity, Step);
        using var echo = await EchoStreams.OpenAsync(bench, 0, ownConnections: false);

        // A real server is scraped, and what a scrape loads stays loaded.
        await site.MetricsAsync();
        await Task.Delay(TimeSpan.FromSeconds(3));
        var used = await Task.WhenAll(new[] { site.Process, echo.Server }.Select(server => PercentOfCoreAsync(server, TimeSpan.FromSeconds(10))));
        var megabytes = site.Process.PeakMegabytes;
        Report.Line("memory", $"{megabytes:0} MB", $"echo server: {echo.Server.PeakMegabytes:0} MB", "under 150 MB", megabytes < 150);
        Report.Line("processor", $"{used[0]:0.0}% of a core", $"echo server: {used[1]:0.0}%", "under 2%", used[0] < 2);
    }

    public static async Task FleetAsync(Bench bench)
    {
        const int Devices = 10_000, PerSecond = 2000;
        var time = TimeSpan.FromSeconds(30);
        double echoMegabytes;
        using (var echo = await EchoStreams.OpenAsync(bench, Devices, ownConnections: true))
            echoMegabytes = echo.Server.PeakMegabytes;

        using var site = await ServedSite.StartAsync(bench, Fog.SiteFor(PerSecond * Step.TotalSeconds), Step);
        await using var load = await Load.ConnectAsync(site, Devices, ownConnections: true);
        var used = PercentOfCoreAsync(site.Process, time);
        var times = await load.PaceAsync(PerSecond, time);
        var (metrics, megabytes) = (await site.MetricsAsync(), site.Process.PeakMegabytes);
        var (late, steps) = (metrics["fairts_late_steps_total"], metrics["fairts_step_lag_seconds_count"]);
        Report.Line("late steps", $"{late}", $"steps with work: {steps}", "none", late == 0);
        Report.Line("memory", $"{megabytes:N0} MB", $"echo server: {echoMegabytes:N0} MB", "under 1,500 MB", megabytes < 1500);
        Report.Note(
            $"{await used:0}% of a core; accepted in p50 {Report.Median(times):0.0} ms, p99 {Report.Percentile(times, 99):0.0} ms; "
            + $"{load.Finished:N0} of {load.Accepted:N0} tasks had finished");
    }

    private static async Task<double> PercentOfCoreAsync(Child server, TimeSpan time)
    {
        var (before, clock) = (server.ProcessorTime, Stopwatch.StartNew());
        await Task.Delay(time);
        return 100 * (server.ProcessorTime - before) / clock.Elapsed;
    }
}
