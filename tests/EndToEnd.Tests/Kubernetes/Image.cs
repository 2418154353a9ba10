using System.Diagnostics;

namespace FairTS.EndToEnd.Tests;

/// <summary>The published program, which the Dockerfile would copy into an image, in a folder that any user can read.</summary>
public sealed class Image : IAsyncLifetime, IDisposable
{
    private readonly TempDirectory _folder = new();

    public string EntryPoint => _folder.PathOf("fairts");

    public async Task InitializeAsync()
    {
        var configuration = new DirectoryInfo(AppContext.BaseDirectory).Name == "debug" ? "Debug" : "Release";

        // The target alone publishes what is already built, where `dotnet publish` would compile it all again, ahead of time.
        string[] publish =
        [
            "msbuild", Repository.PathOf("src", "Cli"), "-t:Publish", "-p:NoBuild=true", $"-p:Configuration={configuration}",
            $"-p:PublishDir={_folder.Path}/", "-p:CreateHardLinksForPublishFilesIfPossible=true", "-nodeReuse:false",
        ];
        (await CliProcess.Run(new ProcessStartInfo("dotnet", publish))).Succeeded();
        (await CliProcess.Run(new ProcessStartInfo("chmod", ["-R", "a+rX", _folder.Path]))).Succeeded();
    }

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose() => _folder.Dispose();
}
