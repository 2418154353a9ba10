namespace FairTS.EndToEnd.Tests;

[Collection(nameof(SharedSite))]
public sealed class RunTests(SharedSite site)
{
    /// <summary>Prints the id of a grandchild, which only a signal to the whole group reaches.</summary>
    private const string Sleeper = "sleep 600 & echo \"sleeping $! as $FAIRTS_TASK_ID\"; wait";

    [Fact]
    public async Task The_command_gets_its_grant_and_the_streams_and_gives_its_exit_code()
    {
        using var run = Start("cpu=1500m,memory=1Ki", "read line; echo \"$line $FAIRTS_MULTIPLE $FAIRTS_GRANTED $FAIRTS_GRANTED_CPU\"; exit 7");
        await run.Stdin.WriteLineAsync("hello");

        var result = await run.Exited();

        Assert.Equal((7, "hello 1 cpu=1.5,memory=1024 1.5\n"), (result.ExitCode, result.Stdout));
    }

    [Fact]
    public async Task A_signal_reaches_the_command_and_its_children()
    {
        using var run = Start("cpu=1", $"trap 'exit 42' TERM; {Sleeper}");
        var sleeper = (await run.WaitFor(@"sleeping (\d+)")).Groups[1].Value;

        run.Signal("TERM");

        Assert.Equal(42, (await run.Exited()).ExitCode);
        await Wait.Until(() => Processes.HasEnded(sleeper));
    }

    [Fact]
    public async Task An_operators_cancel_stops_the_command()
    {
        using var run = Start("cpu=1", Sleeper);
        var task = (await run.WaitFor(@"sleeping \d+ as (\S+)")).Groups[1].Value;

        (await site.Server.Run("cancel", "task", task)).Succeeded();

        var result = await run.Exited();
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("the command was stopped", result.Stderr, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("cpu=99", "true", 2, "cpu")]
    [InlineData("cpu=1", "no-such-program", 127, "cannot run 'no-such-program'")]
    public async Task What_cannot_run_says_why(string demand, string program, int exitCode, string cause)
    {
        var result = await CliProcess.Run("run", "--server", site.Server.Url, "--demand", demand, "--", program);

        Assert.Equal(exitCode, result.ExitCode);
        Assert.Contains(cause, result.Stderr, StringComparison.Ordinal);
    }

    private CliProcess Start(string demand, string script) =>
        CliProcess.Start("run", "--server", site.Server.Url, "--demand", demand, "--length=1s", "--", "sh", "-c", script);
}
