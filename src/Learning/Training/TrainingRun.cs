using System.Diagnostics;
using System.Globalization;
using FairTS.Scheduling;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Model;

namespace FairTS.Learning;

/// <summary>A point of the learning curve.</summary>
/// <param name="Training">
/// The mean objective of the training episodes since the last point, exploration included; null at
/// the start.
/// </param>
/// <param name="Best">The lowest validation objective so far.</param>
internal sealed record CurvePoint(
    int Iteration, double Seconds, double Progress, double? Training, double Validation, double Best);

internal enum TrainingEnd
{
    Completed,
    Stopped,

    /// <summary>The weights stopped being usable numbers.</summary>
    Diverged,
}

/// <param name="Model">The model that did best on validation.</param>
internal sealed record TrainingResult(
    ModelFile Model, double Validation, int Iterations, TrainingEnd End, IReadOnlyList<CurvePoint> Curve);

/// <summary>
/// Iterates a trainer within its budget, and keeps the model that does best on validation.
/// </summary>
internal static class TrainingRun
{
    private const int ValidationsPerRun = 40;

    /// <summary>
    /// A stop request ends the run after the iteration in hand, with the best model so far.
    /// </summary>
    public static TrainingResult Run(
        ITrainer trainer,
        TrainingData data,
        TrainingSettings settings,
        Action<CurvePoint>? report = null,
        CancellationToken stop = default)
    {
        if (settings is { Budget: null, Iterations: null })
            throw new ArgumentException("A run needs a budget or a number of iterations.", nameof(settings));

        var clock = Stopwatch.StartNew();
        var earlier = EarlierIterations(settings.Resume);
        var best = trainer.Model;
        var bestObjective = double.PositiveInfinity;
        var iteration = 0;
        var end = TrainingEnd.Completed;
        var curve = new List<CurvePoint>();
        var objectives = new List<double>();

        double Progress()
        {
            var ofBudget = clock.Elapsed / settings.Budget ?? 0;
            var ofIterations = (double)iteration / settings.Iterations ?? 0;
            return Math.Min(1, Math.Max(ofBudget, ofIterations));
        }

        void Validate(ModelFile model)
        {
            var objective = data.Validate(Policies.FromModel(model), settings.Objective).Objective;
            if (objective < bestObjective)
                (best, bestObjective) = (model, objective);
            double? training = objectives.Count > 0 ? objectives.Average() : null;
            var seconds = clock.Elapsed.TotalSeconds;
            curve.Add(new CurvePoint(iteration, seconds, Progress(), training, objective, bestObjective));
            objectives.Clear();
            report?.Invoke(curve[^1]);
        }

        Validate(best);
        while (end == TrainingEnd.Completed && Progress() < 1)
        {
            objectives.Add(trainer.Iterate(SeededRandom.Derive(settings.Seed, earlier + iteration), Progress()));
            iteration++;
            var model = trainer.Model;
            if (!model.HasUsableWeights)
                end = TrainingEnd.Diverged;
            else if (stop.IsCancellationRequested)
                end = TrainingEnd.Stopped;
            var due = Math.Floor(Progress() * ValidationsPerRun) > Math.Floor(curve[^1].Progress * ValidationsPerRun);
            if (end == TrainingEnd.Stopped || (end == TrainingEnd.Completed && due))
                Validate(model);
        }

        var recorded = WithRecord(best, settings, earlier + iteration, bestObjective);
        return new TrainingResult(recorded, bestObjective, iteration, end, curve);
    }

    /// <summary>A resumed run counts on, so that it does not see the same episodes again.</summary>
    private static long EarlierIterations(ModelFile? model)
    {
        var recorded = model?.Training.GetValueOrDefault("iterations");
        return long.TryParse(recorded, CultureInfo.InvariantCulture, out var count) ? count : 0;
    }

    private static ModelFile WithRecord(ModelFile model, TrainingSettings settings, long iterations, double validation)
    {
        var training = new Dictionary<string, string>(model.Training)
        {
            ["seed"] = settings.Seed.ToString(CultureInfo.InvariantCulture),
            ["beta"] = settings.Beta.ToString(CultureInfo.InvariantCulture),
            ["iterations"] = iterations.ToString(CultureInfo.InvariantCulture),
            ["validation_objective"] = validation.ToString("G6", CultureInfo.InvariantCulture),
        };
        return model with { Name = settings.Name, Training = training };
    }
}
