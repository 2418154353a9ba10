using FairTS.Shared;

namespace FairTS.Cli;

/// <summary>A site of the demo once its orchestrator listens.</summary>
internal sealed record LiveSite(SitePlan Plan, string Grpc, string Http, SiteConnection Connection, int ServerId, int[] EmulatorIds);

/// <summary>The demo's processes: for each site an orchestrator and its emulators.</summary>
internal sealed class Deployment(CancellationToken stop) : IAsyncDisposable
{
    private readonly List<ChildProcess> _servers = [];
    private readonly List<ChildProcess> _emulators = [];

    public List<LiveSite> Sites { get; } = [];

    public async Task StartAsync(List<SitePlan> plans)
    {
        string Named(string role, SitePlan plan) => plans.Count > 1 ? $"{plan.Name} {role}" : role;
        _servers.AddRange(plans.Select(plan => new ChildProcess(Named("orchestrator", plan), plan.Serve, stop)));
        foreach (var (plan, server) in plans.Zip(_servers))
        {
            await WhileAllRun(server.FirstLine);
            var fields = (await server.FirstLine).Split(' ');
            string Address(string key) => fields.Last(field => field.StartsWith($"{key}=", StringComparison.Ordinal))[(key.Length + 1)..];
            var grpc = Address("grpc");
            var earlier = _emulators.Count;
            _emulators.AddRange(plan.Emulators.Select((arguments, index) =>
                new ChildProcess(Named($"emulator {index + 1}", plan), [.. arguments, $"--server={grpc}"], stop)));
            int[] emulatorIds = [.. _emulators.Skip(earlier).Select(child => child.Id)];
            var connection = new SiteConnection(new ConnectionOptions { Server = grpc });
            Sites.Add(new LiveSite(plan, grpc, Address("http"), connection, server.Id, emulatorIds));
        }
    }

    /// <summary>Waits for <paramref name="task"/>, unless the demo is stopped or one of its processes ends first.</summary>
    public async Task WhileAllRun(Task task)
    {
        List<ChildProcess> children = [.. _servers, .. _emulators];
        await Task.WhenAny([task, .. children.Select(child => child.Exited)]).WaitAsync(stop);
        if (children.Find(child => child.Exited.IsCompleted) is { } ended)
        {
            // Ctrl-C reaches the children too, and one of them may be quicker than this process.
            await Task.Delay(200, stop);
            throw ended.Failure();
        }

        await task;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var site in Sites)
            site.Connection.Dispose();
        await Task.WhenAll(_emulators.Concat(_servers).Select(child => child.DisposeAsync().AsTask()));
    }
}
