using System.CommandLine;
using FairTS.V1;
using Client = FairTS.V1.LearnerService.LearnerServiceClient;

namespace FairTS.Cli;

internal static class LearnerCommand
{
    public static Command Create() => new Command("learner", "Watch and steer the online learning of a server that was started with --learn.")
    {
        Status(),
        new Command("resume", "Let the learner replace a policy that an operator chose or rolled back to.")
            .Asking(
                (server, parsed) => server.CallAsync(parsed, (invoker, call) => new Client(invoker).ResumeLearnerAsync(new(), call)),
                _ => Console.WriteLine("The learner may now replace the active policy."))
            .WithExamples("fairts learner resume"),
    }.WithExamples("fairts learner status", "fairts learner resume");

    private static Command Status()
    {
        var plot = new Option<string>("--plot") { HelpName = "file", Description = "Draw the trials over time as SVG." };
        return new Command("status", "Show what the learner is doing, and how its candidates did against the active policy.") { plot }
            .Asking(
                async (server, parsed) =>
                {
                    var path = parsed.GetValue(plot);
                    if (path is not null)
                        SvgPlot.Check(path);
                    var learner = await server.CallAsync(parsed, (invoker, call) => new Client(invoker).GetLearnerAsync(new(), call));
                    if (path is not null)
                        Plot(learner.Trials).Save(path);
                    return learner;
                },
                Show)
            .WithExamples("fairts learner status", "fairts learner status --plot trials.svg");
    }

    private static SvgPlot Plot(IReadOnlyList<LearnerTrial> trials) => new SvgPlot("Online learning", "step", "mean slowdown on later arrivals") { LogY = true }
        .Line("active policy", trials.Select(trial => ((double)trial.Step, trial.ActiveSlowdown)), markers: true)
        .Line("candidate", trials.Select(trial => ((double)trial.Step, trial.CandidateSlowdown)), dashed: true)
        .Points("promoted", trials.Where(trial => trial.Promoted).Select(trial => ((double)trial.Step, trial.CandidateSlowdown)));

    private static void Show(GetLearnerResponse learner)
    {
        Console.WriteLine(Terminal.Harmless($"{learner.State}: {learner.Detail}"));
        if (learner.Trials.Count == 0)
            return;
        var table = new TextTable("step", "active slowdown", "candidate slowdown", "outcome");
        foreach (var trial in learner.Trials)
            table.Add(trial.Step, trial.ActiveSlowdown, trial.CandidateSlowdown, trial.Promoted ? "promoted" : "declined");
        Console.WriteLine();
        table.Print();
    }
}
