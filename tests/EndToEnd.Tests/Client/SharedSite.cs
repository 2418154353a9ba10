namespace FairTS.EndToEnd.Tests;

/// <summary>One server for the tests that neither stop it nor count its tasks.</summary>
[CollectionDefinition(nameof(SharedSite))]
public sealed class SharedSite : IAsyncLifetime, ICollectionFixture<SharedSite>
{
    public CliServer Server { get; private set; }

    public async Task InitializeAsync() => Server = await CliServer.Start("--capacity=cpu=8,memory=8Gi", "--policy=fifo", "--step=10ms");

    public Task DisposeAsync()
    {
        Server?.Dispose();
        return Task.CompletedTask;
    }
}
