using System.CommandLine;
using Client = FairTS.V1.LearnerService.LearnerServiceClient;

namespace FairTS.Cli;

internal static class LearnerCommand
{
    public static Command Create()
    {
        var learner = new Command(
            "learner", "Watch and steer the online learning of a server that was started with --learn.")
        {
            Status(),
            Resume(),
        };
        return learner.WithExamples("fairts learner status", "fairts learner resume");
    }

    private static Command Status()
    {
        var plot = new Option<string>("--plot") { HelpName = "file", Description = "Draw the trials over time as SVG." };
        var status = new Command(
            "status", "Show what the learner is doing, and how its candidates did against the active policy.");
        status.Options.Add(plot);
        return status
            .Asking(
                async (server, parsed) =>
                {
                    var path = parsed.GetValue(plot);
                    if (path is not null)
                        SvgPlot.Check(path);
                    var learner = await server.CallAsync(
                        parsed, (invoker, call) => new Client(invoker).GetLearnerAsync(new(), call));
                    if (path is not null)
                        LearnerReport.Plot(learner.Trials).Save(path);
                    return learner;
                },
                LearnerReport.Show)
            .WithExamples("fairts learner status", "fairts learner status --plot trials.svg");
    }

    private static Command Resume() =>
        new Command("resume", "Let the learner replace a policy that an operator chose or rolled back to.")
            .Asking(
                (server, parsed) => server.CallAsync(
                    parsed, (invoker, call) => new Client(invoker).ResumeLearnerAsync(new(), call)),
                _ => Console.WriteLine("The learner may now replace the active policy."))
            .WithExamples("fairts learner resume");
}
