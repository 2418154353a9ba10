using System.Text.Json;
using FairTS.Scheduling;
using FairTS.Shared;

namespace FairTS.EndToEnd.Tests;

/// <summary>The operator's commands against a real <c>serve</c>.</summary>
public sealed class OperatorCommandTests : IDisposable
{
    private readonly TempDirectory _folder = new();
    private CliProcess _serve;
    private string _address;

    public void Dispose()
    {
        _serve?.Dispose();
        _folder.Dispose();
    }

    [Fact]
    public async Task An_operator_finds_cancels_and_exports_tasks()
    {
        await Serve("--policy", "sjf");
        using var connection = new SiteConnection(new ConnectionOptions { Server = _address });
        await using var camera = new Device("camera", connection);
        await using var drone = new Device("drone", connection);
        await (await camera.SubmitAsync(Request("job", "3", TimeSpan.FromHours(1)))).Started;
        var waiter = await drone.SubmitAsync(Request("job", "2", TimeSpan.FromMilliseconds(20)));
        await waiter.Accepted;
        await (await drone.SubmitAsync(new() { Id = "=bad", Length = TimeSpan.FromSeconds(1), Demand = { ["tpu"] = "1" } })).Ended;

        Assert.Matches(@"\njob +drone +default +waiting +cpu=2 +20ms .*\n$", (await Run("get", "tasks", "--state", "waiting")).Succeeded().Stdout);
        Assert.Contains("short of 1 cpu", (await Run("describe", "task", "job", "--device", "drone")).Succeeded().Stdout);
        Assert.Equal(2, (await Run("cancel", "task", "job")).ExitCode);
        Assert.Matches(@"cpu +5 +", (await Run("resize", "cpu=5")).Succeeded().Stdout);
        await waiter.Ended;
        Assert.Equal("task job of device camera is cancelled\n", (await Run("cancel", "task", "job", "--device", "camera")).Succeeded().Stdout);
        var page = (await Run("get", "tasks", "--limit", "2", "--output", "json")).Json();
        Assert.Equal((2, "1"), (page.GetProperty("tasks").GetArrayLength(), page.GetProperty("next_page_token").GetString()));
        Assert.Equal(JsonValueKind.Number, page.GetProperty("tasks")[0].GetProperty("arrival").ValueKind);

        (await Run("export", "--trace", _folder.PathOf("trace.csv"), "--schedule", _folder.PathOf("schedule.csv"))).Succeeded();

        Assert.Equal(["id status", "job cancelled", "drone/job finished", "'=bad rejected"], Columns("schedule.csv", 0, 4));
        Assert.Equal(["id length", "job 360000", "drone/job 2", "'=bad -1"], Columns("trace.csv", 0, 2));
    }

    [Fact]
    public async Task An_operator_saves_uploads_and_rolls_back_a_model()
    {
        await Serve();
        var model = _folder.PathOf("model.json");

        (await Run("policy", "save", "--out", model)).Succeeded();
        (await Run("policy", "use", model)).Succeeded();
        var cut = await Run("policy", "use", _folder.Write("cut.json", (await File.ReadAllTextAsync(model))[..200]));
        (await Run("policy", "rollback")).Succeeded();

        Assert.Equal(Policies.ShippedModel("learned"), await File.ReadAllBytesAsync(model));
        Assert.Equal(2, cut.ExitCode);
        Assert.Contains("cut.json: not a whole model file", cut.Stderr);
        Assert.Matches(@"\n +1 +learned +startup .*\n +2 +learned +operator .*\n\* +3 +learned +rollback ", (await Run("policy", "history")).Stdout);
        Assert.Matches(@"\n\* +learned ", (await Run("policy", "list")).Stdout);
    }

    [Fact]
    public async Task A_created_token_lets_a_command_in_and_sigterm_ends_the_server_cleanly()
    {
        var tokens = _folder.PathOf("tokens.yaml");
        var token = (await CliProcess.Run("token", "create", "watcher", "--role", "viewer", "--tokens", tokens)).Succeeded().Stdout;
        var tokenFile = _folder.Write("watcher.token", token);
        await Serve("--policy", "sjf", "--tokens", tokens, "--site", "edge-1", "--log-level", "debug", "--log-format", "json");

        var (stranger, denied) = (await Run("status"), await Run("resize", "cpu=1", "--token-file", tokenFile));
        var status = (await Run("status", "--token-file", tokenFile, "--output", "json")).Json();
        _serve.Signal("TERM");
        var ended = (await _serve.Exited()).Succeeded();
        var gone = await Run("status");

        Assert.Equal((1, "error: this server needs a token: set FAIRTS_TOKEN or give --token-file\n"), (stranger.ExitCode, stranger.Stderr));
        Assert.Equal((1, "error: this needs the admin role, and token 'watcher' has the viewer role\n"), (denied.ExitCode, denied.Stderr));
        Assert.Equal("edge-1", status.GetProperty("site").GetString());
        Assert.Matches(@"^serving site=edge-1 grpc=\S+ http=\S+\n$", ended.Stdout);
        Assert.All(ended.Stderr.TrimEnd().Split('\n'), line => Assert.DoesNotContain(token.Trim(), JsonElement.Parse(line).GetRawText()));
        Assert.Equal(1, gone.ExitCode);
        Assert.StartsWith($"error: cannot reach {_address}: ", gone.Stderr);
    }

    [Theory]
    [InlineData("--listen", "7420", "--listen: '7420' is not an IP address")]
    [InlineData("--tokens", "", "--tokens: the value is empty")]
    [InlineData("--tokens", "missing.yaml", "cannot read 'missing.yaml'")]
    [InlineData("--tls-cert", "tls.crt", "--tls-cert and --tls-key go together")]
    [InlineData("--max-waiting", "0", "--max-waiting: '0' is not a whole number from 1")]
    public async Task A_bad_setting_is_refused_before_anything_is_written(string flag, string value, string message)
    {
        var result = await CliProcess.Run(ServeArguments("--policy", "sjf", flag, value));

        Assert.Equal((2, ""), (result.ExitCode, result.Stdout));
        Assert.StartsWith($"error: {message}", result.Stderr);
        Assert.Empty(Directory.GetFileSystemEntries(_folder.Path));
    }

    private static TaskRequest Request(string id, string cpu, TimeSpan length) => new() { Id = id, Length = length, Demand = { ["cpu"] = cpu } };

    private string[] ServeArguments(params string[] more) =>
        ["serve", "--capacity", "cpu=4", "--step", "10ms", "--grpc-port", "0", "--http-port", "0", "--data", _folder.PathOf("data"), .. more];

    private async Task Serve(params string[] more)
    {
        _serve = CliProcess.Start(ServeArguments(more));
        _address = (await _serve.WaitFor(@"^serving .*grpc=(\S+)")).Groups[1].Value;
    }

    private Task<CliResult> Run(params string[] arguments) => CliProcess.Run([.. arguments, "--server", _address]);

    private IEnumerable<string> Columns(string file, params int[] columns) =>
        File.ReadLines(_folder.PathOf(file)).Select(line => string.Join(' ', columns.Select(column => line.Split(',')[column])));
}
