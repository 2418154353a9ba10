using System.CommandLine;
using Google.Protobuf;

namespace FairTS.Cli;

internal static class AdminCommand
{
    /// <summary>Makes a command ask a site and print the response, for people or as JSON.</summary>
    public static Command Asking<T>(this Command command, Func<ServerOptions, ParseResult, Task<T>> ask, Action<T> show) where T : IMessage
    {
        var output = new OutputOption(command);
        var server = new ServerOptions(command);
        command.SetAction(async (parsed, _) =>
        {
            var response = await ask(server, parsed);
            if (output.IsJson(parsed))
                ProtoJson.Print(response);
            else
                show(response);
        });
        return command;
    }
}
