namespace FairTS.EndToEnd.Tests;

public sealed class TrainCommandTests : IDisposable
{
    private readonly TempDirectory _folder = new();

    [Fact]
    public async Task Stopping_early_keeps_the_best_model_which_then_schedules()
    {
        var (model, curve) = (_folder.PathOf("mine.json"), _folder.PathOf("curve.csv"));
        using var train = CliProcess.Start("train", "--workload", "deeprm", "--iterations", "400", "--out", model, "--curve", curve);
        await train.WaitFor("iteration 20,");
        train.Signal("TERM");
        Assert.Contains("stopped early", (await train.Exited()).Succeeded().Stdout);
        Assert.StartsWith("iteration,seconds,training,validation,best\n0,", await File.ReadAllTextAsync(curve));

        var simulated = await CliProcess.Run("simulate", "--workload", "deeprm", "--policy", model, "--output", "json");
        Assert.InRange(simulated.Succeeded().Json().GetProperty("mean_slowdown").GetDouble(), 1, 10);
    }

    [Theory]
    [InlineData("missing/model.json", "its folder does not exist")]
    [InlineData("model.json", "too few to split")]
    public async Task Bad_input_is_refused_before_training(string output, string cause)
    {
        var trace = _folder.Write("short.csv", "arrival,length,cpu\n0,1,1\n");
        var result = await CliProcess.Run("train", "--trace", trace, "--capacity", "cpu=1", "--out", _folder.PathOf(output));
        Assert.Equal(2, result.ExitCode);
        Assert.Contains(cause, result.Stderr);
    }

    public void Dispose() => _folder.Dispose();
}
