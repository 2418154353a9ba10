using System.CommandLine;

namespace FairTS.Cli;

internal static class ShadowCommands
{
    public static void AddTo(RootCommand root)
    {
    }
}
