namespace FairTS.EndToEnd.Tests;

public sealed class SimulateTests : IDisposable
{
    private readonly TempDirectory _folder = new();

    [Fact]
    public async Task Unusable_tasks_are_rejected_with_their_cause_and_the_rest_run()
    {
        var trace = _folder.Write(
            "t.csv", "id,arrival,length,cpu,gpus\nbig,0,1,9,0\nodd,0,1,1,1\nminus,0,1,-1,0\n=ok,0,2,4,0\nnext,0,4,1,0\n");
        var result = await CliProcess.Run(
            "simulate", "--trace", trace, "--capacity", "cpu=4,gpu=1", "--policy", "fifo", "--schedule", _folder.PathOf("s.csv"), "--output",
            "json");

        var json = result.Json();
        Assert.Equal((5, 2, 3),
            (json.GetProperty("tasks").GetInt32(), json.GetProperty("finished").GetInt32(), json.GetProperty("rejected").GetInt32()));
        Assert.Equal(
            (1.25, 0.140625), (json.GetProperty("mean_slowdown").GetDouble(), json.GetProperty("dominant_share_variance").GetDouble()));
        Assert.Contains("column 'gpus' matches no pool of the site (did you mean 'gpu'?)", result.Stderr);
        Assert.Contains("line 4, column 4 (cpu): '-1' is negative", result.Stderr);
        Assert.Equal(
            ["id,start,multiple,finish,status", "big,,,,rejected", "odd,,,,rejected", "minus,,,,rejected", "'=ok,0,1,2,finished",
                "next,2,1,6,finished"],
            File.ReadLines(_folder.PathOf("s.csv")).Select(line => string.Join(',', line.Split(',')[..5])));
    }

    [Fact]
    public async Task An_empty_trace_ends_normally()
    {
        var result = await CliProcess.Run(
            "simulate", "--trace", _folder.Write("t.csv", ""), "--capacity", "cpu=1", "--policy", "sjf", "-o", "json");
        Assert.Equal(0, result.Json().GetProperty("tasks").GetInt32());
    }

    [Fact]
    public async Task One_seed_gives_the_same_bytes_in_any_locale_and_overload_is_told()
    {
        string[] arguments = ["simulate", "--workload", "paper", "--policy", "random", "--seed", "5", "--schedule", "-"];
        var german = CliProcess.Command(arguments);
        german.Environment["LC_ALL"] = "de_DE.UTF-8";
        var (first, second) = (await CliProcess.Run(arguments), await CliProcess.Run(german));
        Assert.Equal(first.Succeeded().Stdout, second.Stdout);
        Assert.All(first.Stdout.TrimEnd().Split('\n'), line => Assert.Equal(8, line.Split(',').Length));
        Assert.Contains("the site is overloaded", first.Stderr);
    }

    [Fact]
    public async Task Flags_beat_variables_which_beat_the_file()
    {
        var config = _folder.Write("site.yaml", "capacity: {cpu: 1}\npolicy: fifo\nseed: 1\nmax-wait: 1\nfair-share: true\ngrpc-port: 1\n");
        var command = CliProcess.Command(
            "simulate", "--trace", _folder.Write("t.csv", "arrival,length\n0,1"), "--config", config, "--max-wait", "3", "-o", "json");
        (command.Environment["FAIRTS_SEED"], command.Environment["FAIRTS_MAX_WAIT"], command.Environment["FAIRTS_POLCY"]) = ("2", "2", "sjf");
        var result = await CliProcess.Run(command);
        Assert.Equal(["fifo", "2", "3", "True"],
            new[] { "policy", "seed", "max_wait", "fair_share" }.Select(name => result.Json().GetProperty(name).ToString()));
        Assert.Contains("did you mean FAIRTS_POLICY?", result.Stderr);
    }

    [Theory]
    [InlineData("--policy", "sfj", "did you mean 'sjf'?")]
    [InlineData("--policy", "missing.json", "there is no such file")]
    [InlineData("--policy", "\u001B[2J.json", "cannot read '?[2J.json'")]
    [InlineData("--weights", "a=0", "--weights: '0' is not a number from")]
    [InlineData("--schedule", "no/such/folder.csv", "its folder does not exist")]
    public async Task Bad_input_exits_2_with_its_cause(string flag, string value, string message)
    {
        var result = await CliProcess.Run("simulate", "--workload", "starve", flag, value);
        Assert.Equal((2, ""), (result.ExitCode, result.Stdout));
        Assert.Contains(message, result.Stderr);
    }

    [Fact]
    public async Task A_name_cannot_drive_the_terminal()
    {
        var trace = _folder.Write("t.csv", "arrival,length,tenant\n0,1,a\u001B[2J\n0,1,b\n");
        Assert.Contains("a?[2J", (await CliProcess.Run("simulate", "--trace", trace, "--capacity", "cpu=1", "--policy", "sjf")).Stdout);
    }

    public void Dispose() => _folder.Dispose();
}
