using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FairTS.Workloads.Tests;

public class CustomPolicyExampleTests
{
    [Fact]
    public async Task The_example_runs_its_own_policy_and_beats_sjf()
    {
        var output = (await CliProcess.Run(new ProcessStartInfo("dotnet", [CliProcess.Built("CustomPolicy", "FairTS.CustomPolicy.dll")])))
            .Succeeded().Stdout;
        double Slowdown(string policy) =>
            double.Parse(Regex.Match(output, $@"{policy}: 1000 finished, mean slowdown (\S+)").Groups[1].Value, CultureInfo.InvariantCulture);
        Assert.True(Slowdown("double-when-quiet") < Slowdown("sjf"), output);
    }
}
