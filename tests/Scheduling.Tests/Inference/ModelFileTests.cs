using System.Text;
using System.Text.RegularExpressions;
using FairTS.Scheduling.Inference;
using FairTS.Workloads;

namespace FairTS.Scheduling.Tests;

public class ModelFileTests
{
    private static readonly byte[] Stored = Fixture(featureVersion: 1);

    /// <summary>Users' models must go on deciding as they did. Never rewrite a fixture or a figure: add a version.</summary>
    [Theory]
    [InlineData(1, "fog.csv", false, 0.723877802)]
    [InlineData(2, "fog.csv", false, 0.805502356)]
    [InlineData(2, "urgent.csv", false, 0.985236337)]
    [InlineData(2, "fog.csv", true, 1.056090189)]
    public void A_stored_model_gives_the_schedule_that_it_always_gave(
        int featureVersion, string workload, bool withEstimatesAndGuards, double slowdown)
    {
        IEnumerable<TaskSpec> tasks = TraceReader.Read(Repository.PathOf("workloads", workload)).Tasks;
        var guards = Guards.None;
        if (withEstimatesAndGuards)
        {
            tasks = tasks.Select((task, index) => task with { Estimate = task.Length * (1 + index % 4) });
            guards = new Guards { FairShare = true, MaxWait = 200 };
        }

        var policy = Policies.FromModel(Fixture(featureVersion));
        var result = Simulator.Run(tasks, Capacity.Parse("cpu=64,memory=256,bandwidth=16"), policy, guards);
        Assert.Equal(slowdown, result.Figures.MeanSlowdown, 9);
    }

    [Fact]
    public void Every_version_of_the_features_has_a_fixture() => Assert.All(
        Enumerable.Range(1, Learned.Features.Version),
        version => Assert.Equal(version, ModelFile.Parse(Fixture(version)).FeatureVersion));

    [Fact]
    public void A_model_is_written_as_it_was_read() => Assert.Equal(Stored, ModelFile.Parse(Stored).ToBytes());

    [Theory]
    [InlineData(@"\[[^,]+,", "[NaN,", "cut off or broken")]
    [InlineData(@"\[[^,]+,", "[\"NaN\",", "weight 0")]
    [InlineData(@"\[[^,]+,", "[1e39,", "weight 0")]
    [InlineData(@"\[[^,]+,", "[", "weights, but a")]
    [InlineData(@"\]\s*\}\s*$", "", "cut off")]
    [InlineData("\"version\": 1", "\"version\": 2", "format version 2")]
    [InlineData("\"feature_version\": 1", "\"feature_version\": 9", "features of version 9")]
    [InlineData("\"hidden\": \\d+", "\"hidden\": 2000000000", "'hidden' from 1")]
    [InlineData("\"kind\": \"learned\"", "\"kind\": \"oracle\"", "kind 'oracle'")]
    [InlineData("fairts-model", "other", "not a model file")]
    public void A_damaged_model_is_refused_with_the_cause(string pattern, string replacement, string cause)
    {
        var damaged = Encoding.UTF8.GetBytes(Regex.Replace(Encoding.UTF8.GetString(Stored), pattern, replacement));
        Assert.Contains(cause, Assert.Throws<BadInputException>(() => Policies.FromModel(damaged)).Message);
    }

    [Fact]
    public void A_changed_byte_gives_a_policy_or_a_refusal_and_never_a_crash()
    {
        var random = new Random(1);
        for (var i = 0; i < 1500; i++)
        {
            var bytes = Stored.ToArray();
            bytes[random.Next(500)] = (byte)(random.Next(2) == 0 ? random.Next(256) : "\"\\{}[],:0-.e"[random.Next(12)]);
            Assert.True(Record.Exception(() => Policies.FromModel(bytes)) is null or BadInputException);
        }
    }

    private static byte[] Fixture(int featureVersion) =>
        File.ReadAllBytes(Repository.PathOf("tests", "Scheduling.Tests", "Inference", $"learned-v{featureVersion}.json"));
}
