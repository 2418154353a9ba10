// A camera that asks its site for resources. Run it beside `fairts up`:
//   dotnet run --project examples/csharp-device -- http://127.0.0.1:7420
using FairTS.Shared;

using var connection = new SiteConnection(new ConnectionOptions
{
    Server = args.FirstOrDefault() ?? ConnectionOptions.DefaultServer,
    Token = Environment.GetEnvironmentVariable("FAIRTS_TOKEN"),
});
await using var camera = new Device("camera-1", connection, new DeviceOptions { GiveUpAfter = TimeSpan.FromSeconds(30) });

// The site ends this task itself, when its duration is over.
var upload = await camera.SubmitAsync(new TaskRequest { Length = TimeSpan.FromMilliseconds(300), Demand = { ["cpu"] = "500m" } });
Console.WriteLine($"upload: {(await upload.Ended).Outcome}");

// This one holds its grant for as long as the work really takes, and can use up to four times its demand.
var request = new TaskRequest { Length = TimeSpan.FromSeconds(2), Demand = { ["cpu"] = "1" }, MaxMultiple = 4 };
var result = await camera.RunAsync(request, async (grant, stop) =>
{
    Console.WriteLine($"detect: running on {grant.Amounts["cpu"]} cpu");
    await Task.Delay(TimeSpan.FromMilliseconds(400) / grant.Multiple, stop);
});
Console.WriteLine($"detect: {result.Outcome} {result.Reason}".TrimEnd());
