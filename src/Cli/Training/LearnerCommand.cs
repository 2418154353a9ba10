using System.CommandLine;
using FairTS.V1;

namespace FairTS.Cli;

internal static class LearnerCommand
{
    public static Command Create() => new Command("learner", "Watch and steer the online learning of a server that was started with --learn.")
    {
        new Command("status", "Show what the learner is doing, and how its candidates did against the active policy.")
            .Asking((server, parsed) => server.CallAsync(parsed, (invoker, call) => new LearnerService.LearnerServiceClient(invoker).GetLearnerAsync(new(), call)), Show)
            .WithExamples("fairts learner status"),
        new Command("resume", "Let the learner replace a policy that an operator chose or rolled back to.")
            .Asking(
                (server, parsed) => server.CallAsync(parsed, (invoker, call) => new LearnerService.LearnerServiceClient(invoker).ResumeLearnerAsync(new(), call)),
                _ => Console.WriteLine("The learner may now replace the active policy."))
            .WithExamples("fairts learner resume"),
    }.WithExamples("fairts learner status", "fairts learner resume");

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
