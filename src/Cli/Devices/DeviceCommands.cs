using System.CommandLine;

namespace FairTS.Cli;

internal static class DeviceCommands
{
    public static void AddTo(RootCommand root)
    {
        root.Subcommands.Add(EmulateCommand.Create());
        root.Subcommands.Add(RunCommand.Create());
    }
}
