using System.CommandLine;
using FairTS.Learning;
using FairTS.Scheduling;
using FairTS.Workloads;

namespace FairTS.Cli;

internal sealed class TrainCommand
{
    private readonly Option<string> _out = new("--out")
    {
        HelpName = "file",
        Required = true,
        Description = "Where to write the model.",
    };

    private readonly Option<string> _curve = new("--curve")
    {
        HelpName = "file",
        Description = "Write the learning curve as CSV, or as a plot if the name ends in .svg.",
    };

    private readonly Option<bool> _general = new("--general")
    {
        Description = "Train on generated sites and workloads of many shapes, as for the shipped model.",
    };

    private readonly TrainerOptions _trainer;
    private readonly SiteOptions _site;
    private readonly WorkloadOptions _source;
    private readonly OutputOption _output;

    public TrainCommand()
    {
        Command = new Command(
            "train", "Train a policy in the simulator. Ctrl-C stops early and keeps the best model so far.");
        _site = new SiteOptions(
            Command, "capacity", "step", "seed", "max-wait", "fair-share", "weights", "tenant-cap");
        Command.Options.Add(_out);
        _trainer = new TrainerOptions(Command);
        Command.Options.Add(_curve);
        Command.Options.Add(_general);
        _output = new OutputOption(Command);
        _source = new WorkloadOptions(Command, _site);
        Command.SetAction(Run);
        Command.WithExamples(
            "fairts train --trace jobs.csv --capacity cpu=64,memory=256 --budget 10m --out jobs.json",
            "fairts train --workload fog --resume learned --budget 30s --out fog.json --curve curve.svg",
            "fairts train --workload paper --algorithm fairts --beta 500 --iterations 1000 --out paper.json");
    }

    public Command Command { get; }

    private int Run(ParseResult parsed)
    {
        var path = parsed.GetRequiredValue(_out);
        var curvePath = parsed.GetValue(_curve);
        OutputFile.Check(path, _source.InputPath(parsed));
        if (curvePath is not null)
            OutputFile.Check(curvePath, path, _source.InputPath(parsed));
        var (data, site, source) = LoadData(parsed);
        WeightWarning.Check(site.Guards);
        var settings = _trainer.ReadSettings(parsed, path, site.Seed);

        using var stop = new StopSignal();
        using var trainer = _trainer.CreateTrainer(parsed, data, settings);
        var result = TrainingProgress.Show(report => TrainingRun.Run(trainer, data, settings, report, stop.Token));
        var training = new Dictionary<string, string>(result.Model.Training) { ["data"] = source };
        var model = result.Model with { Training = training };
        OutputFile.WriteBytes(path, model.ToBytes());
        if (curvePath is not null)
            TrainingProgress.SaveCurve(curvePath, result.Curve);
        if (result.End == TrainingEnd.Diverged)
            Terminal.Warn("training diverged, so it stopped early and kept the last good model");
        Print(parsed, path, result, data, settings.Objective);
        return ExitCode.Success;
    }

    private (TrainingData Data, SiteSettings Site, string Source) LoadData(ParseResult parsed)
    {
        if (parsed.GetValue(_general))
        {
            var general = SiteSettings.From(_site.Read(parsed));
            if (_source.TracePath(parsed) is not null || _source.LoadScenario(parsed) is not null
                || general.Capacity is not null || general.Guards.AreOn || general.Guards.TenantCap.Count > 0)
            {
                throw new BadInputException("--general draws its own tasks, capacities and guards: give none of them");
            }

            var drawn = _trainer.IsForDeadlinesOnly(parsed)
                ? GeneralWorkloads.WithDeadlines(general.Seed)
                : GeneralWorkloads.Data(general.Seed);
            return (drawn, general, "generated sites and workloads of many shapes");
        }

        var workload = _source.Load(parsed);
        var capacity = workload.ResolveCapacity();
        var site = workload.Site;
        List<TaskSpec> Reshape(List<TaskSpec> tasks) => _source.Reshaping(parsed).Apply(tasks, site.Step);
        var data = workload.Scenario is { } scenario
            ? TrainingData.FromScenario(scenario, capacity, site.Guards, site.Seed, Reshape)
            : TrainingData.FromTrace(workload.Tasks, capacity, site.Guards);
        return (data, site, $"{workload.Name} on {capacity}");
    }

    private void Print(ParseResult parsed, string path, TrainingResult result, TrainingData data, Objective objective)
    {
        var model = data.Validate(Policies.FromModel(result.Model), objective);
        var greedy = data.Validate(Policies.Named("greedy"), objective);
        var sjf = data.Validate(Policies.Named("sjf"), objective);
        var seconds = result.Curve[^1].Seconds;
        if (_output.IsJson(parsed))
        {
            OutputOption.PrintJson(new
            {
                Model = path,
                result.Iterations,
                Seconds = seconds,
                result.End,
                Validation = new { Model = model.Objective, Greedy = greedy.Objective, Sjf = sjf.Objective },
                Figures = new { Model = model, Greedy = greedy, Sjf = sjf },
            });
            return;
        }

        var ending = result.End == TrainingEnd.Completed ? "" : ", stopped early";
        new TextTable()
            .Add("Model:", path)
            .Add("Trained:", $"{result.Iterations} iterations in {seconds:0} s{ending}")
            .Print();
        Console.WriteLine();
        new TextTable("on validation", "objective", "slowdown", "mean wait", "longest wait", "service fairness")
            .Add(Row("this model", model))
            .Add(Row("greedy", greedy))
            .Add(Row("sjf", sjf))
            .Print();
    }

    private static object[] Row(string policy, ValidationScore score) =>
        [policy, score.Objective, score.MeanSlowdown, score.MeanWait, score.LongestWait, score.ServiceFairness];
}
