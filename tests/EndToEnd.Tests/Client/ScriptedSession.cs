using FairTS.Shared;
using FairTS.V1;
using Google.Protobuf.WellKnownTypes;

namespace FairTS.EndToEnd.Tests;

/// <summary>A connected session whose site and clock are played by the test.</summary>
internal sealed class ScriptedSession
{
    public ScriptedSession()
    {
        Session = new DeviceSession("d", "i", new Random(1), (task, news) => News.Add($"{task.Id} {news}"));
        Reconnect();
    }

    public DeviceSession Session { get; }

    public List<string> News { get; } = [];

    public TimeSpan Now { get; private set; }

    public SessionTask Submit(string id, bool endedByDevice = false) =>
        Session.Submit(id, new Submit { Length = new Duration { Seconds = 1 }, EndedByDevice = endedByDevice });

    public void Reconnect()
    {
        Session.Hello();
        Session.Receive(new ConnectResponse { Welcome = new Welcome() }, Now);
    }

    public void Hear(params TaskUpdate[] updates) => Session.Receive(new ConnectResponse { Updates = { updates } }, Now);

    public void Pass(double seconds) => Session.Tick(Now += TimeSpan.FromSeconds(seconds));

    public IEnumerable<ConnectRequest> Requests()
    {
        while (Session.NextRequest(Now) is { } request)
            yield return request;
    }

    public string[] Sent() => [.. Requests().SelectMany(request => request.Commands).Select(command => $"{command.CommandCase} {command.Id}")];
}
