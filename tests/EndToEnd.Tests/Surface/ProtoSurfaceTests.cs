using System.Diagnostics;

namespace FairTS.EndToEnd.Tests;

public sealed class ProtoSurfaceTests
{
    [Fact]
    public async Task The_protos_pass_buf_lint() => (await Buf("lint")).Succeeded();

    [Fact]
    public async Task The_protos_break_no_client_of_the_baseline()
    {
        var baseline = Snapshot.PathOf("protos.binpb");
        if (Snapshot.IsUpdating)
            (await Buf("build", "--exclude-source-info", "--output", baseline)).Succeeded();

        var check = await Buf("breaking", "--against", baseline);

        Assert.True(check.ExitCode == 0, $"{check.Stdout}{check.Stderr}{Snapshot.HowToUpdate}");
    }

    private static Task<CliResult> Buf(params string[] arguments)
    {
        var buf = Repository.PathOf(".tools", "bin", "buf");
        Assert.True(File.Exists(buf), "buf is missing: run scripts/test-tools.");
        return CliProcess.Run(new ProcessStartInfo(buf, arguments) { WorkingDirectory = Repository.Root });
    }
}
