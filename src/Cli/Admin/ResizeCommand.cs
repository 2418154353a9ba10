using System.CommandLine;
using FairTS.Scheduling;
using FairTS.V1;

namespace FairTS.Cli;

internal static class ResizeCommand
{
    public static Command Create()
    {
        var sizes = new Argument<string[]>("pool=size")
        {
            Arity = ArgumentArity.OneOrMore,
            Description = "New sizes; bandwidth is the link. Waiting tasks that can never fit again are rejected.",
        };
        var command = new Command("resize", "Change or add pools, without preempting any task.") { sizes };
        return command.Asking(
                (server, parsed) =>
                {
                    var changes = Resources.Parse(string.Join(',', parsed.GetRequiredValue(sizes)));
                    var request = new ResizePoolsRequest();
                    request.Capacity.Add(changes.ToDictionary(pool => pool.Key, pool => pool.Value.ToString()));
                    return server.AdminAsync(parsed, (admin, call) => admin.ResizePoolsAsync(request, call));
                },
                response => AdminText.Pools(response.Pools).Print())
            .WithExamples("fairts resize cpu=32", "fairts resize gpu=4,bandwidth=32");
    }
}
