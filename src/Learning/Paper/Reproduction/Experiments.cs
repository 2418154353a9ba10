using System.Collections.Concurrent;
using FairTS.Scheduling;
using FairTS.Scheduling.Model;
using FairTS.Scheduling.Paper;
using FairTS.Scheduling.Rules;
using FairTS.Workloads;

namespace FairTS.Learning;

/// <param name="Runs">Episodes behind each point. No trainer sees them.</param>
/// <param name="Seeds">Trainings of each variant.</param>
internal sealed record ExperimentPlan(int Iterations, int Runs, int Seeds, long Seed);

internal sealed record PaperVariant(PaperRecipe Recipe, double Beta = 0, int Slots = Slots.DefaultCount);

/// <summary>
/// The paper's three experiments on its own workload. Every result is an array with an entry for
/// each seed.
/// </summary>
internal sealed class Experiments
{
    public static readonly double[] Betas = [0, 200, 400, 500];
    public static readonly int[] SlotCounts = [2, 3, 4, 5];

    private const int CurvePoints = 20;

    private readonly Scenario _scenario = Scenario.Named("paper");
    private readonly Episode _runs;
    private readonly Dictionary<PaperVariant, Figures[][]> _curves;

    /// <summary>
    /// Trains every variant. The results do not depend on <paramref name="threads"/>.
    /// </summary>
    /// <param name="trained">
    /// Told of each finished training, with how many are done and how many there are.
    /// </param>
    public Experiments(ExperimentPlan plan, int threads, Action<PaperVariant, Figures, int, int> trained)
    {
        Plan = plan;
        var unseen = (_scenario with { Episodes = plan.Runs }).Generate(SeededRandom.Derive(plan.Seed, -1));
        _runs = new Episode(_scenario.Capacity, Guards.None, unseen);
        int IterationAt(int point) => point * point * plan.Iterations / (CurvePoints * CurvePoints);
        Checkpoints = [.. Enumerable.Range(0, CurvePoints + 1).Select(IterationAt).Distinct()];
        _curves = Variants.ToDictionary(variant => variant, _ => new Figures[plan.Seeds][]);

        var trainings = Variants
            .SelectMany(variant => Enumerable.Range(0, plan.Seeds).Select(seed => (Variant: variant, Seed: seed)))
            .ToList();
        var done = 0;
        var oneByOne = Partitioner.Create(trainings, EnumerablePartitionerOptions.NoBuffering);
        try
        {
            Parallel.ForEach(oneByOne, new ParallelOptions { MaxDegreeOfParallelism = threads }, training =>
            {
                var curve = Train(training.Variant, SeededRandom.Derive(plan.Seed, training.Seed));
                _curves[training.Variant][training.Seed] = curve;
                trained(training.Variant, curve[^1], Interlocked.Increment(ref done), trainings.Count);
            });
        }
        catch (AggregateException failure)
        {
            throw new InvalidOperationException(failure.InnerExceptions[0].Message, failure);
        }
    }

    public static IReadOnlyList<PaperVariant> Variants { get; } =
        [.. Enum.GetValues<PaperRecipe>().SelectMany(VariantsOf)];

    public ExperimentPlan Plan { get; }

    /// <summary>
    /// The iterations after which a policy was measured, from 0 to the last. They are closest at
    /// first, where it changes most.
    /// </summary>
    public int[] Checkpoints { get; }

    public Figures[] Baseline(string policy) =>
        [.. Enumerable.Range(0, Plan.Seeds).Select(seed => _runs.Run(Policies.Named(policy), seed).Figures)];

    public Figures[] At(PaperVariant variant, Index checkpoint) =>
        Array.ConvertAll(_curves[variant], curve => curve[checkpoint]);

    /// <summary>The last weights, not the best ones, as in the paper.</summary>
    public Figures[] Trained(PaperVariant variant) => At(variant, ^1);

    private static IEnumerable<PaperVariant> VariantsOf(PaperRecipe recipe) => Betas
        .Select(beta => new PaperVariant(recipe, beta))
        .Union(SlotCounts.Select(slots => new PaperVariant(recipe, Slots: slots)));

    private Figures[] Train(PaperVariant variant, long seed)
    {
        var fixedSet = new Episode(_scenario.Capacity, Guards.None, _scenario.Episode(seed));
        var data = variant.Recipe == PaperRecipe.Exact
            ? new TrainingData(_ => fixedSet, [fixedSet])
            : TrainingData.FromScenario(_scenario, _scenario.Capacity, Guards.None, seed);
        var settings = new TrainingSettings
        {
            Name = PaperPolicy.Kind,
            Beta = variant.Beta,
            PricesWaits = false,
            Seed = seed,
            Threads = 1,
        };
        using var trainer = new PaperTrainer(data, settings, variant.Slots, variant.Recipe);
        var curve = new List<Figures>();
        var iteration = 0;
        foreach (var checkpoint in Checkpoints)
        {
            for (; iteration < checkpoint; iteration++)
                trainer.Iterate(SeededRandom.Derive(seed, iteration), (double)iteration / Plan.Iterations);
            curve.Add(_runs.Run(PaperPolicy.From(trainer.Model), seed).Figures);
        }

        return [.. curve];
    }
}
