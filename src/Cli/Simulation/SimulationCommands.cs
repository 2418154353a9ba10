using System.CommandLine;

namespace FairTS.Cli;

internal static class SimulationCommands
{
    public static void AddTo(RootCommand root)
    {
    }
}
