using System.CommandLine;

namespace FairTS.Cli;

internal static class TrainingCommands
{
    public static void AddTo(RootCommand root)
    {
        root.Subcommands.Add(new TrainCommand().Command);
        root.Subcommands.Add(LearnerCommand.Create());
    }
}
