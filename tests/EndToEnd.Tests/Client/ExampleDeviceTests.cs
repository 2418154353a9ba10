using System.Diagnostics;

namespace FairTS.EndToEnd.Tests;

[Collection(nameof(SharedSite))]
public sealed class ExampleDeviceTests(SharedSite site)
{
    // scripts/test-tools installs gRPC for the system's Python, which need not be the first on the PATH.
    private static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";

    [Fact]
    public async Task The_Python_device_works_with_stubs_generated_from_the_protos()
    {
        using var stubs = new TempDirectory();
        string[] generate =
        [
            "-m", "grpc_tools.protoc", $"-I{Repository.PathOf("protos")}", $"--python_out={stubs.Path}", $"--grpc_python_out={stubs.Path}",
            Repository.PathOf("protos", "fairts", "v1", "device.proto"),
        ];
        (await CliProcess.Run(new ProcessStartInfo(Python, generate))).Succeeded();

        var device = new ProcessStartInfo(Python, [Repository.PathOf("examples", "python-device", "device.py"), site.Server.Url]);
        device.Environment["PYTHONPATH"] = stubs.Path;
        var lines = (await CliProcess.Run(device)).Succeeded().Stdout.Split('\n');

        Assert.Equal(
            ["frame-2: accepted", "frame-2: started with 0.5 cpu", "frame-2: finished"],
            lines.Where(line => line.StartsWith("frame-2", StringComparison.Ordinal)));
        Assert.Contains(lines, line => line.StartsWith("too-big: rejected", StringComparison.Ordinal));
    }

    [Fact]
    public async Task The_CSharp_device_finishes_both_kinds_of_task()
    {
        var camera = CliProcess.Built("CameraDevice", "FairTS.CameraDevice.dll");

        var result = await CliProcess.Run(new ProcessStartInfo("dotnet", [camera, site.Server.Url]));

        Assert.Equal("upload: Finished\ndetect: running on 1 cpu\ndetect: Finished\n", result.Succeeded().Stdout);
    }
}
