using FairTS.Learning;
using FairTS.Workloads;
using Spectre.Console;

namespace FairTS.Cli;

/// <summary>Shows a learning curve while it grows, and saves it.</summary>
internal static class TrainingProgress
{
    /// <summary>A bar on a terminal, and a line per validation in a log; both on stderr.</summary>
    public static TrainingResult Show(Func<Action<CurvePoint>, TrainingResult> train)
    {
        if (Console.IsErrorRedirected)
            return train(point => Terminal.Note($"{point.Progress * 100,3:0}%  {Describe(point)}"));

        var console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(Console.Error) });
        var progress = console.Progress().Columns(
            new ProgressBarColumn(), new PercentageColumn(), new ElapsedTimeColumn(), new TaskDescriptionColumn());
        return progress.Start(bars =>
        {
            var bar = bars.AddTask("starting", maxValue: 1);
            return train(point => (bar.Value, bar.Description) = (point.Progress, Describe(point)));
        });
    }

    public static void SaveCurve(string path, IReadOnlyList<CurvePoint> curve)
    {
        if (path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            var training = curve.Select(point => (point.Seconds, point.Training ?? double.NaN));
            new SvgPlot("Learning curve", "seconds", "objective (lower is better)") { LogY = true }
                .Line("training episodes", training, dashed: true)
                .Line("validation", curve.Skip(1).Select(point => (point.Seconds, point.Validation)))
                .Save(path);
            return;
        }

        var rows = curve.Select(point =>
            $"{point.Iteration},{point.Seconds:0.###},{point.Training},{point.Validation},{point.Best}\n");
        OutputFile.WriteText(path, $"iteration,seconds,training,validation,best\n{string.Concat(rows)}");
    }

    private static string Describe(CurvePoint point) =>
        $"iteration {point.Iteration}, "
        + $"validation {Terminal.Number(point.Validation)}, best {Terminal.Number(point.Best)}";
}
