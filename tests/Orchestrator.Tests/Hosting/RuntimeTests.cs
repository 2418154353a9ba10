namespace FairTS.Orchestrator.Tests;

public sealed class RuntimeTests
{
    /// <summary>The runtime ignores a setting that it does not know, and says nothing.</summary>
    [Fact]
    public void The_runtime_takes_the_limit_on_its_nursery() =>
        Assert.InRange((long)GC.GetConfigurationVariables()["GCGen0MaxBudget"], 1, 16_000_000);
}
