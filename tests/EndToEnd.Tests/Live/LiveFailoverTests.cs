namespace FairTS.EndToEnd.Tests;

public sealed class LiveFailoverTests
{
    [Fact]
    public async Task Devices_lose_nothing_when_the_holder_is_paused_or_killed_or_the_database_restarts()
    {
        using var database = new PostgresServer();
        string[] settings = [.. SteadyLoad.Site, "--policy=sjf", $"--store={database.Url}"];
        using var first = await CliServer.Start(settings);
        await Wait.Until(() => Holds(first));
        using var second = await CliServer.Start(settings);
        await using var load = new SteadyLoad($"{first.Url},{second.Url}");
        await load.Served();

        first.Process.Signal("STOP");
        await Wait.Until(() => Holds(second));
        await load.Served();
        first.Process.Signal("CONT");
        await Wait.Until(async () => !await Holds(first));

        second.Process.Kill();
        await load.Served();
        Assert.True(await Holds(first));

        database.Restart();
        await load.Served();

        await load.AssertNothingLost();
    }

    private static async Task<bool> Holds(CliServer server)
    {
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        using var response = await client.GetAsync(new Uri($"{server.HttpUrl}/readyz?holder=true"));
        return response.IsSuccessStatusCode;
    }
}
