using System.CommandLine;
using System.Globalization;
using FairTS.Learning;
using FairTS.Scheduling;
using FairTS.Workloads;

namespace FairTS.Cli;

internal sealed class TrainCommand
{
    private const double MaxBeta = 1e6;
    private static readonly TimeSpan DefaultBudget = TimeSpan.FromMinutes(2);

    private readonly Option<string> _out = new("--out") { HelpName = "file", Required = true, Description = "Where to write the model." };
    private readonly Option<string> _budget = new("--budget") { HelpName = "duration", Description = "How long to train. [default: 2m, unless --iterations is given]" };
    private readonly Option<string> _iterations = new("--iterations") { HelpName = "n", Description = "Train this many iterations; one seed then gives one model." };
    private readonly Option<string> _beta = new("--beta") { HelpName = "x", Description = "The weight of dominant-share variance against mean slowdown. [default: 0]" };
    private readonly Option<string> _algorithm = new("--algorithm") { Description = "Our candidate scorer, or the paper's network. [default: learned]" };
    private readonly Option<string> _slots = new("--slots") { HelpName = "n", Description = "Waiting tasks that the paper's network sees. [default: 3]" };
    private readonly Option<string> _resume = new("--resume") { HelpName = "name|file", Description = "Go on from a model file or a shipped model." };
    private readonly Option<string> _name = new("--name") { HelpName = "name", Description = "The model's name in output and metrics. [default: the file's name]" };
    private readonly Option<string> _curve = new("--curve") { HelpName = "file", Description = "Write the learning curve as CSV, or as a plot if the name ends in .svg." };
    private readonly Option<string> _threads = new("--threads") { HelpName = "n", Description = "Threads to run episodes on. [default: one per core]" };
    private readonly Option<bool> _general = new("--general") { Description = "Train on generated sites and workloads of many shapes, as for the shipped model." };
    private readonly SiteOptions _site;
    private readonly WorkloadOptions _source;
    private readonly OutputOption _output;

    public TrainCommand()
    {
        Command = new Command("train", "Train a policy in the simulator. Ctrl-C stops early and keeps the best model so far.");
        _site = new SiteOptions(Command, "capacity", "step", "seed", "max-wait", "fair-share", "weights");
        _algorithm.AcceptOnlyFromAmong(LearnedPolicy.Kind, PaperPolicy.Kind);
        foreach (var option in new Option[] { _out, _budget, _iterations, _beta, _algorithm, _slots, _resume, _name, _curve, _threads, _general })
            Command.Options.Add(option);
        _output = new OutputOption(Command);
        _source = new WorkloadOptions(Command, _site);
        Command.SetAction(Run);
        Command.WithExamples(
            "fairts train --trace jobs.csv --capacity cpu=64,memory=256 --budget 10m --out jobs.json",
            "fairts train --workload fog --resume learned --budget 30s --out fog.json --curve curve.svg",
            "fairts train --workload paper --algorithm fairts --beta 500 --iterations 1000 --out paper.json");
    }

    public Command Command { get; }

    private static ModelFile LoadModel(string nameOrPath) => ModelFile.Parse(
        PolicyLoader.ReadModel(nameOrPath) ?? Policies.ShippedModel(nameOrPath) ?? throw new BadInputException($"{nameOrPath} is a rule, not a model"));

    private int Run(ParseResult parsed)
    {
        var (path, curvePath) = (parsed.GetRequiredValue(_out), parsed.GetValue(_curve));
        OutputFile.Check(path, _source.InputPath(parsed));
        if (curvePath is not null)
            OutputFile.Check(curvePath, path, _source.InputPath(parsed));
        var (data, site, source) = LoadData(parsed);
        var settings = ReadSettings(parsed, path, site.Seed);

        using var stop = new StopSignal();
        using var trainer = CreateTrainer(parsed, data, settings);
        var result = TrainingProgress.Show(report => TrainingRun.Run(trainer, data, settings, report, stop.Token));
        var model = result.Model with { Training = new Dictionary<string, string>(result.Model.Training) { ["data"] = source } };
        OutputFile.WriteBytes(path, model.ToBytes());
        if (curvePath is not null)
            TrainingProgress.SaveCurve(curvePath, result.Curve);
        if (result.End == TrainingEnd.Diverged)
            Terminal.Warn("training diverged, so it stopped early and kept the last good model");
        Print(parsed, path, result, data, settings.Beta);
        return ExitCode.Success;
    }

    private (TrainingData Data, SiteSettings Site, string Source) LoadData(ParseResult parsed)
    {
        if (parsed.GetValue(_general))
        {
            var general = SiteSettings.From(_site.Read(parsed));
            if (_source.TracePath(parsed) is not null || _source.LoadScenario(parsed) is not null || parsed.GetValue(_algorithm) == PaperPolicy.Kind
                || general.Capacity is not null || general.Guards.FairShare || general.Guards.MaxWait is not null)
            {
                throw new BadInputException("--general draws its own tasks, capacities and guards for the learned scorer: give none of them, and no --algorithm");
            }

            return (GeneralWorkloads.Data(general.Seed), general, "generated sites and workloads of many shapes");
        }

        var workload = _source.Load(parsed);
        var (capacity, site) = (workload.ResolveCapacity(), workload.Site);
        var data = workload.Scenario is { } scenario
            ? TrainingData.FromScenario(scenario, capacity, site.Guards, site.Seed, tasks => _source.Reshaping(parsed).Apply(tasks, site.Step))
            : TrainingData.FromTrace(workload.Tasks, capacity, site.Guards);
        return (data, site, $"{workload.Name} on {capacity}");
    }

    private TrainingSettings ReadSettings(ParseResult parsed, string path, long seed)
    {
        var iterations = parsed.Get<int?>(_iterations, text => (int)Numbers.Whole(text, 1, int.MaxValue), null);
        var resume = parsed.Get<ModelFile?>(_resume, LoadModel, null);
        var name = parsed.GetValue(_name) ?? Path.GetFileNameWithoutExtension(path);
        if (ModelFile.NameProblem(name) is { } problem)
            throw new BadInputException($"{problem}: give another with --name");
        return new TrainingSettings
        {
            Name = name,
            Iterations = iterations,
            Budget = parsed.Get<TimeSpan?>(_budget, text => Durations.ParsePositive(text), iterations is null ? DefaultBudget : null),
            Beta = parsed.Get(_beta, text => Numbers.Real(text, 0, MaxBeta), double.TryParse(resume?.Training.GetValueOrDefault("beta"), CultureInfo.InvariantCulture, out var beta) && beta is >= 0 and <= MaxBeta ? beta : 0),
            Seed = seed,
            Threads = parsed.Get(_threads, text => (int)Numbers.Whole(text, 1, 1024), Environment.ProcessorCount),
            Resume = resume,
        };
    }

    private ITrainer CreateTrainer(ParseResult parsed, TrainingData data, TrainingSettings settings)
    {
        var algorithm = parsed.GetValue(_algorithm) ?? settings.Resume?.Kind ?? LearnedPolicy.Kind;
        if (settings.Resume is { } model && model.Kind != algorithm)
            throw new BadInputException($"--resume: the model is of kind {model.Kind}, so --algorithm cannot be {algorithm}");
        if (settings.Resume is not null && parsed.GetValue(_slots) is not null)
            throw new BadInputException("--slots cannot change a model that is resumed");
        if (algorithm == PaperPolicy.Kind)
            return new PaperTrainer(data, settings, parsed.Get(_slots, text => (int)Numbers.Whole(text, 1, PaperShape.MaxSlots), Slots.DefaultCount));
        return parsed.GetValue(_slots) is null ? new LearnedTrainer(data, settings) : throw new BadInputException("--slots only applies to --algorithm fairts");
    }

    private void Print(ParseResult parsed, string path, TrainingResult result, TrainingData data, double beta)
    {
        var (sjf, greedy) = (data.Validate(Policies.Named("sjf"), beta), data.Validate(Policies.Named("greedy"), beta));
        var seconds = result.Curve[^1].Seconds;
        if (_output.IsJson(parsed))
        {
            OutputOption.PrintJson(new { Model = path, result.Iterations, Seconds = seconds, result.End, Validation = new { Model = result.Validation, Greedy = greedy, Sjf = sjf } });
            return;
        }

        new TextTable()
            .Add("Model:", path)
            .Add("Trained:", $"{result.Iterations} iterations in {seconds:0} s{(result.End == TrainingEnd.Completed ? "" : ", stopped early")}")
            .Add(beta > 0 ? "Validation objective:" : "Validation slowdown:", $"{Terminal.Number(result.Validation)} (greedy {Terminal.Number(greedy)}, sjf {Terminal.Number(sjf)})")
            .Print();
    }
}
