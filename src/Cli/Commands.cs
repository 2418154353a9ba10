using System.CommandLine;

namespace FairTS.Cli;

/// <summary>The command tree, in the order that help lists it.</summary>
internal static class Commands
{
    public static RootCommand Root()
    {
        var root = new RootCommand("Schedules the tasks of fog devices with a learned policy, and shows how fair it is.");
        DemoCommands.AddTo(root);
        ServerCommands.AddTo(root);
        DeviceCommands.AddTo(root);
        SimulationCommands.AddTo(root);
        TrainingCommands.AddTo(root);
        ShadowCommands.AddTo(root);
        ReproduceCommand.AddTo(root);
        return root.ShowingExamples();
    }

    public static string PathOf(Command command) =>
        command.Parents.OfType<Command>().FirstOrDefault() is { } parent ? $"{PathOf(parent)} {command.Name}" : "fairts";
}
