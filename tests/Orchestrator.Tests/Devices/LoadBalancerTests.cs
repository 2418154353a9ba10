using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using FairTS.Shared;

namespace FairTS.Orchestrator.Tests;

public sealed class LoadBalancerTests
{
    [Fact]
    public async Task A_device_that_one_shared_address_leads_to_the_standby_goes_on_to_the_holder()
    {
        using var postgres = new PostgresServer();
        ServerSettings Shared(ServerSettings settings) => settings with { Site = settings.Site with { Store = postgres.Url } };
        await using var holder = await ServedSite.Start(Shared);
        await using var standby = await ServedSite.Start(Shared);
        using var balancer = new TcpListener(IPAddress.Loopback, 0);
        balancer.Start();
        _ = TakeTurns(balancer, standby, holder);

        using var connection = new SiteConnection(new ConnectionOptions { Server = $"{balancer.LocalEndpoint}" });
        var problems = new ConcurrentQueue<string>();
        await using var device = new Device("camera", connection, new DeviceOptions { ConnectionChanged = problems.Enqueue });
        var task = await device.SubmitAsync(ServedSite.Brief("one"));

        Assert.Equal(TaskOutcome.Finished, (await task.Ended.WaitAsync(Wait.Limit)).Outcome);
        Assert.NotNull(problems.First());
    }

    /// <summary>Ends when the listener is disposed.</summary>
    private static async Task TakeTurns(TcpListener listener, params ServedSite[] servers)
    {
        for (var turn = 0; ; turn++)
            _ = Relay(await listener.AcceptTcpClientAsync(), new Uri(servers[turn % servers.Length].Server.GrpcAddress).Port);
    }

    private static async Task Relay(TcpClient accepted, int port)
    {
        using var client = accepted;
        using var server = new TcpClient();
        await server.ConnectAsync(IPAddress.Loopback, port);
        await Task.WhenAny(client.GetStream().CopyToAsync(server.GetStream()), server.GetStream().CopyToAsync(client.GetStream()));
    }
}
