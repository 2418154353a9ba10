using System.CommandLine;
using FairTS.Workloads;

namespace FairTS.Cli;

internal static class ConvertCommand
{
    public static Command Create()
    {
        var command = new Command("convert", "Write a log, a table or a generated workload as a plain trace.");
        var target = new Option<string>("--out")
        {
            HelpName = "file",
            Description = "The plain trace to write, or - for standard output.",
            Required = true,
        };
        command.Options.Add(target);
        var source = new WorkloadOptions(command, new SiteOptions(command, "step", "seed"), positional: true);
        command.SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(target);
            OutputFile.Check(path, source.InputPath(parsed));
            var workload = source.Load(parsed);
            if (workload.Trace is { Format: TraceFormat.Plain } && workload.Site.Step != SiteSettings.DefaultStep)
                Terminal.Note("note: a plain trace is in steps already. If its times are seconds, give --map arrival=arrival,length=length");
            OutputFile.WriteText(path, writer => TraceWriter.Write(writer, workload.Tasks, workload.Trace?.Pools));
            Terminal.Note($"wrote {workload.Tasks.Count} tasks to {(OutputFile.IsStandardOutput(path) ? "standard output" : path)}");
        });
        return command.WithExamples(
            "fairts convert cluster.swf.gz --step 60s --out trace.csv",
            "fairts convert jobs.csv --step 60s --map arrival=Submit,start=Start,end=End,tenant=User,gpu=GPUs --out trace.csv",
            "fairts convert --workload fog --seed 1 --out fog.csv");
    }
}
