using System.CommandLine;

namespace FairTS.Cli;

internal static class ServerCommands
{
    public static void AddTo(RootCommand root)
    {
        root.Add(ServeCommand.Create());
        root.Add(StatusCommand.Create());
        root.Add(GetTasksCommand.Create());
        root.Add(TaskCommands.Describe());
        root.Add(TaskCommands.Cancel());
        root.Add(PolicyCommands.Create());
        root.Add(ResizeCommand.Create());
        root.Add(ExportCommand.Create());
        root.Add(TokenCommands.Create());
    }
}
