using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace FairTS.EndToEnd.Tests;

public sealed class ReproduceTests
{
    [Fact]
    public async Task It_writes_a_verdict_for_each_claim_every_point_and_the_plots_that_its_report_shows()
    {
        using var folder = new TempDirectory();

        var result = await CliProcess.Run(
            "reproduce", "--quick", "--iterations", "2", "--runs", "4", "--out", folder.PathOf("new"), "--output", "json");

        var claims = result.Json().GetProperty("exact").EnumerateArray()
            .ToDictionary(claim => claim.GetProperty("claim").GetString(), claim => claim.GetProperty("verdict").GetString());
        Assert.Equal("held", claims["SET is faster than Random"]);
        Assert.Equal("failed", claims["FairTS is faster than SET"]);
        var report = await File.ReadAllTextAsync(folder.PathOf("new/report.md"));
        Assert.All(claims.Keys, claim => Assert.Contains($"| {claim} |", report));
        var plots = Regex.Matches(report, @"\((\S+\.svg)\)").Select(match => XDocument.Load(folder.PathOf($"new/{match.Groups[1]}"))).ToList();
        Assert.Equal(7, plots.Count(plot => plot.Descendants().Any(element => element.Name.LocalName == "polyline")));

        // A header, two baselines, and 14 variants after 0, 1 and 2 iterations.
        Assert.Equal(1 + 2 + 14 * 3, (await File.ReadAllLinesAsync(folder.PathOf("new/results.csv"))).Length);
    }

    [Fact]
    public async Task An_unusable_folder_is_refused_before_any_training()
    {
        using var folder = new TempDirectory();

        var result = await CliProcess.Run("reproduce", "--out", folder.Write("file", ""));

        Assert.Equal(2, result.ExitCode);
        Assert.StartsWith("error: --out: cannot make the folder", result.Stderr);
    }
}
