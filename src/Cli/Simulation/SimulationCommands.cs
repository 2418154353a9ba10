using System.CommandLine;

namespace FairTS.Cli;

internal static class SimulationCommands
{
    public static void AddTo(RootCommand root)
    {
        root.Subcommands.Add(SimulateCommand.Create());
        root.Subcommands.Add(CompareCommand.Create());
        root.Subcommands.Add(InspectCommand.Create());
        root.Subcommands.Add(ConvertCommand.Create());
    }
}
