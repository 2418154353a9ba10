using FairTS.Scheduling;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Learned;

namespace FairTS.Learning;

/// <summary>Makes a live site's next candidate from its recent arrivals.</summary>
internal static class OnlineTraining
{
    public const string ModelName = "online";

    private const int Iterations = 60;
    private static readonly TimeSpan Budget = TimeSpan.FromSeconds(20);

    /// <param name="known">
    /// Models to go on from. Of these and the shipped one, it takes the best that bounds waits.
    /// </param>
    /// <exception cref="BadInputException">Too few of the arrivals fit the site.</exception>
    public static TrainingResult Train(Episode recent, IEnumerable<ModelFile> known, long seed, CancellationToken stop)
    {
        var data = TrainingData.FromTrace(recent.Tasks, recent.Capacity, recent.Guards);
        var objective = new Objective(Beta: 0, PricesWaits: true);
        var start = known.Append(ModelFile.Parse(Policies.ShippedModel(LearnedPolicy.Kind)))
            .Where(model => model.Kind == LearnedPolicy.Kind && ScorerShape.Of(model).BoundsWaits)
            .MinBy(model => objective.Of(recent, recent.Run(Policies.FromModel(model))));
        var settings = new TrainingSettings
        {
            Name = ModelName,
            Iterations = Iterations,
            Budget = Budget,
            Seed = seed,
            Threads = 1,
            Resume = start,
        };
        using var trainer = new LearnedTrainer(data, settings);
        return TrainingRun.Run(trainer, data, settings, stop: stop);
    }
}
