using System.CommandLine;

namespace FairTS.Cli;

internal static class ServerCommands
{
    public static void AddTo(RootCommand root)
    {
    }
}
