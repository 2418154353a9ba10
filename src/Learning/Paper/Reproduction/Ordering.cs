using FairTS.Scheduling;

namespace FairTS.Learning;

internal enum Verdict
{
    /// <summary>The means are in order, and so are the two ends for every seed.</summary>
    Held,

    /// <summary>
    /// The means at the two ends are in order, but not those between, or not every seed.
    /// </summary>
    Partly,
    Failed,
}

/// <summary>One of the paper's claims: a figure rises, or falls, along a row of results.</summary>
/// <param name="Means">The figure for each result of the row, averaged over the seeds.</param>
internal sealed record Ordering(string Claim, Verdict Verdict, double[] Means)
{
    /// <param name="row">For each result, the figure of each seed.</param>
    public static Ordering Judge(string claim, bool rises, IReadOnlyList<double[]> row)
    {
        bool InOrder((double Earlier, double Later) pair) =>
            rises ? pair.Earlier < pair.Later : pair.Earlier > pair.Later;

        double[] means = [.. row.Select(seeds => seeds.Average())];
        if (!InOrder((means[0], means[^1])))
            return new Ordering(claim, Verdict.Failed, means);
        var holdsAllAlong = means.Zip(means.Skip(1)).All(InOrder);
        var holdsForEverySeed = row[0].Zip(row[^1]).All(InOrder);
        return new Ordering(claim, holdsAllAlong && holdsForEverySeed ? Verdict.Held : Verdict.Partly, means);
    }

    public static IReadOnlyList<Ordering> Of(Experiments experiments, PaperRecipe recipe)
    {
        var plain = new PaperVariant(recipe);
        var random = experiments.Baseline("random");
        var set = experiments.Baseline("set");
        var untrained = experiments.At(plain, 0);
        var trained = experiments.Trained(plain);
        var betas = Array.ConvertAll(Experiments.Betas, beta => experiments.Trained(plain with { Beta = beta }));
        var slots = Array.ConvertAll(Experiments.SlotCounts, count => experiments.Trained(plain with { Slots = count }));
        var runningVariances = Pick(betas, figures => figures.RunningShareVariance);
        return
        [
            Judge("SET is faster than Random", rises: true, Slowdowns(set, random)),
            Judge("Random has less variance than SET", rises: true, Variances(random, set)),
            Judge("FairTS is faster than Random", rises: true, Slowdowns(trained, random)),
            Judge("FairTS is faster than SET", rises: true, Slowdowns(trained, set)),
            Judge("Training lowers slowdown", rises: false, Slowdowns(untrained, trained)),
            Judge("Training raises variance", rises: true, Variances(untrained, trained)),
            Judge("A larger beta raises slowdown", rises: true, Slowdowns(betas)),
            Judge("A larger beta lowers variance", rises: false, Variances(betas)),
            Judge("A larger beta lowers the running tasks' variance", rises: false, runningVariances),
            Judge("More slots lower slowdown", rises: false, Slowdowns(slots)),
        ];
    }

    private static double[][] Slowdowns(params Figures[][] row) => Pick(row, figures => figures.MeanSlowdown);

    private static double[][] Variances(params Figures[][] row) =>
        Pick(row, figures => figures.DominantShareVariance);

    private static double[][] Pick(Figures[][] row, Func<Figures, double> figure) =>
        Array.ConvertAll(row, seeds => seeds.Select(figure).ToArray());
}
