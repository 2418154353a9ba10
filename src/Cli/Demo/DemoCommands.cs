using System.CommandLine;

namespace FairTS.Cli;

internal static class DemoCommands
{
    public static void AddTo(RootCommand root)
    {
        root.Subcommands.Add(UpCommand.Create());
        root.Directives.Add(Tether.Directive());
    }
}
