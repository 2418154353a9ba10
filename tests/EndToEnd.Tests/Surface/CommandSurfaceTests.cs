using System.CommandLine;
using FairTS.Cli;

namespace FairTS.EndToEnd.Tests;

public sealed class CommandSurfaceTests
{
    [Fact]
    public void Commands_and_options_match_their_snapshot()
    {
        var path = Snapshot.PathOf("commands.txt");
        var lines = Tree(Commands.Root()).SelectMany(Describe).ToList();
        if (Snapshot.IsUpdating)
            File.WriteAllText(path, string.Join('\n', lines) + "\n");

        var recorded = File.ReadAllLines(path);

        var changes = recorded.Except(lines).Select(line => $"- {line}").Concat(lines.Except(recorded).Select(line => $"+ {line}")).ToList();
        Assert.True(changes.Count == 0, $"{string.Join('\n', changes)}\n{Snapshot.HowToUpdate}");
    }

    [Fact]
    public void Every_command_has_examples_that_parse()
    {
        var root = Commands.Root();
        var problems = new List<string>();
        foreach (var command in Tree(root).Skip(1).Where(command => !command.Hidden))
        {
            var help = new StringWriter();
            root.Parse([.. Commands.PathOf(command).Split(' ').Skip(1), "--help"]).Invoke(new InvocationConfiguration { Output = help });
            var examples = help.ToString().Split("Examples:").Skip(1).SelectMany(text => text.Split('\n', StringSplitOptions.TrimEntries))
                .Where(line => line.StartsWith("fairts ", StringComparison.Ordinal)).ToList();
            if (examples.Count == 0)
                problems.Add($"{Commands.PathOf(command)} has no examples");
            foreach (var example in examples)
            {
                var arguments = example["fairts ".Length..].Split([" > ", " | ", " # ", "   "], StringSplitOptions.None)[0];
                problems.AddRange(root.Parse(arguments).Errors.Select(error => $"{example}: {error.Message}"));
            }
        }

        Assert.True(problems.Count == 0, string.Join('\n', problems));
    }

    private static IEnumerable<Command> Tree(Command command) => command.Subcommands.SelectMany(Tree).Prepend(command);

    private static IEnumerable<string> Describe(Command command)
    {
        var path = Commands.PathOf(command);
        var arguments = command.Arguments.Select(argument =>
            (argument.Arity.MinimumNumberOfValues == 0 ? $" [{argument.Name}]" : $" <{argument.Name}>")
            + (argument.Arity.MaximumNumberOfValues > 1 ? "..." : ""));
        return command.Options.OrderBy(option => option.Name, StringComparer.Ordinal).Select(option => $"{path} {Describe(option)}")
            .Prepend(string.Join('|', [path, .. command.Aliases]) + string.Concat(arguments));
    }

    private static string Describe(Option option) => string.Join('|', [option.Name, .. option.Aliases.Order(StringComparer.Ordinal)])
        + option.Arity switch
        {
            { MaximumNumberOfValues: > 1 } => " VALUE...",
            { MinimumNumberOfValues: 1 } => " VALUE",
            _ => "",
        }
        + (option.Required ? " (required)" : "");
}
