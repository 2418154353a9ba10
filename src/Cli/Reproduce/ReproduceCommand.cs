using System.CommandLine;

namespace FairTS.Cli;

internal static class ReproduceCommand
{
    public static void AddTo(RootCommand root)
    {
    }
}
