using System.CommandLine;
using System.Globalization;
using FairTS.Learning;
using FairTS.Scheduling;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Learned;
using FairTS.Scheduling.Paper;
using FairTS.Scheduling.Rules;
using FairTS.Workloads;

namespace FairTS.Cli;

/// <summary>The flags that choose a trainer and say how it runs.</summary>
internal sealed class TrainerOptions
{
    private const double MaxBeta = 1e6;
    private const int MaxThreads = 1024;
    private static readonly TimeSpan DefaultBudget = TimeSpan.FromMinutes(2);

    private readonly Option<string> _budget =
        Flag("--budget", "duration", "How long to train. [default: 2m, unless --iterations is given]");

    private readonly Option<string> _iterations =
        Flag("--iterations", "n", "Train this many iterations; one seed then gives one model.");

    private readonly Option<string> _beta =
        Flag("--beta", "x", "The weight of dominant-share variance against mean slowdown. [default: 0]");

    private readonly Option<string> _algorithm =
        Flag("--algorithm", null, "Our candidate scorer, or the paper's network. [default: learned]");

    private readonly Option<string> _slots =
        Flag("--slots", "n", "Waiting tasks that the paper's network sees. [default: 3]");

    private readonly Option<string> _resume =
        Flag("--resume", "name|file", "Go on from a model file or a shipped model.");

    private readonly Option<string> _name =
        Flag("--name", "name", "The model's name in output and metrics. [default: the file's name]");

    private readonly Option<string> _threads =
        Flag("--threads", "n", "Threads to run episodes on. [default: one per core]");

    private readonly Option<bool> _lowestMean = new("--lowest-mean")
    {
        Description = "Seek the lowest mean slowdown at any price: "
            + "waits are neither priced nor bounded, so large tasks may starve.",
    };

    private readonly Option<bool> _deadlinesOnly = new("--deadlines-only")
    {
        Description = "With --resume: learn only how to treat deadlines and uploads. "
            + "A site without them is scheduled as before.",
    };

    public TrainerOptions(Command command)
    {
        _algorithm.AcceptOnlyFromAmong(LearnedPolicy.Kind, PaperPolicy.Kind);
        foreach (var option in new[] { _budget, _iterations, _beta, _algorithm, _slots, _resume, _name, _threads })
            command.Options.Add(option);
        command.Options.Add(_lowestMean);
        command.Options.Add(_deadlinesOnly);
    }

    public bool IsForDeadlinesOnly(ParseResult parsed) => parsed.GetValue(_deadlinesOnly);

    public TrainingSettings ReadSettings(ParseResult parsed, string modelPath, long seed)
    {
        var iterations = parsed.Get<int?>(_iterations, text => (int)Numbers.Whole(text, 1, int.MaxValue), null);
        var resume = parsed.Get<ModelFile?>(_resume, LoadModel, null);
        var name = parsed.GetValue(_name) ?? Path.GetFileNameWithoutExtension(modelPath);
        if (ModelFile.NameProblem(name) is { } problem)
            throw new BadInputException($"{problem}: give another with --name");
        var seesDeadlines = resume is { Kind: LearnedPolicy.Kind, FeatureVersion: Features.Version };
        if (IsForDeadlinesOnly(parsed) && !seesDeadlines)
            throw new BadInputException(
                "--deadlines-only needs --resume with a model that sees deadlines, such as learned");
        TimeSpan? defaultBudget = iterations is null ? DefaultBudget : null;
        return new TrainingSettings
        {
            Name = name,
            Iterations = iterations,
            Budget = parsed.Get<TimeSpan?>(_budget, text => Durations.ParsePositive(text), defaultBudget),
            Beta = parsed.Get(_beta, text => Numbers.Real(text, 0, MaxBeta), BetaOf(resume)),
            PricesWaits = !parsed.GetValue(_lowestMean) && AlgorithmOf(parsed, resume) == LearnedPolicy.Kind,
            Seed = seed,
            Threads = parsed.Get(_threads, text => (int)Numbers.Whole(text, 1, MaxThreads), Environment.ProcessorCount),
            Resume = resume,
            DeadlinesOnly = IsForDeadlinesOnly(parsed),
        };
    }

    public ITrainer CreateTrainer(ParseResult parsed, TrainingData data, TrainingSettings settings)
    {
        var algorithm = AlgorithmOf(parsed, settings.Resume);
        if (settings.Resume is { } model && model.Kind != algorithm)
            throw new BadInputException(
                $"--resume: the model is of kind {model.Kind}, so --algorithm cannot be {algorithm}");
        if (parsed.GetValue(_slots) is not null && (algorithm != PaperPolicy.Kind || settings.Resume is not null))
            throw new BadInputException("--slots only applies to a new model of --algorithm fairts");
        if (algorithm == LearnedPolicy.Kind)
            return new LearnedTrainer(data, settings);
        if (data.MixesSites)
            throw new BadInputException("--general trains the learned scorer, not the paper's network");
        var slots = parsed.Get(_slots, text => (int)Numbers.Whole(text, 1, PaperShape.MaxSlots), Slots.DefaultCount);
        return new PaperTrainer(data, settings, slots);
    }

    private string AlgorithmOf(ParseResult parsed, ModelFile? resume) =>
        parsed.GetValue(_algorithm) ?? resume?.Kind ?? LearnedPolicy.Kind;

    private static Option<string> Flag(string name, string? value, string description) =>
        new(name) { HelpName = value, Description = description };

    private static ModelFile LoadModel(string nameOrPath) => ModelFile.Parse(
        PolicyLoader.ReadModel(nameOrPath)
        ?? Policies.ShippedModel(nameOrPath)
        ?? throw new BadInputException($"{nameOrPath} is a rule, not a model"));

    private static double BetaOf(ModelFile? model)
    {
        var recorded = model?.Training.GetValueOrDefault("beta");
        var isNumber = double.TryParse(recorded, CultureInfo.InvariantCulture, out var beta);
        return isNumber && beta is >= 0 and <= MaxBeta ? beta : 0;
    }
}
