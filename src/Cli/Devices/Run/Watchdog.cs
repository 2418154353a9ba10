using System.Globalization;
using System.IO.Pipes;
using System.Text;
using FairTS.Shared;

namespace FairTS.Cli;

/// <summary>
/// A small shell that kills a command's processes if <c>fairts run</c> is killed, or is paused until its lease is over. Without it the
/// command would go on using a grant that the site has given to another task.
/// </summary>
internal sealed class Watchdog : IDisposable
{
    // The first line names the group. Each further one is the seconds that it may live, and the end of input is the end of its life.
    private const string Script = """
        exec >/dev/null 2>&1
        read -r group || exit
        timer=
        while read -r seconds; do
          [ -z "$timer" ] || kill "$timer"
          (sleep "$seconds" && kill -s KILL -- "-$group") &
          timer=$!
        done
        kill -s KILL -- "-$group" 0
        """;

    private readonly AnonymousPipeServerStream _input = new(PipeDirection.Out);
    private readonly ProcessGroup _shell;
    private readonly Grant _grant;
    private TimeSpan? _promised;

    public Watchdog(Grant grant)
    {
        _grant = grant;
        var path = $"PATH=/bin:/usr/bin:{Environment.GetEnvironmentVariable("PATH")}";
        _shell = ProcessGroup.Start(["/bin/sh", "-c", Script], [path], _input.ClientSafePipeHandle);
        _input.DisposeLocalCopyOfClientHandle();
    }

    public void Guard(ProcessGroup command)
    {
        Tell(command.Id);
        Extend();
    }

    /// <summary>Moves the deadline if the lease was renewed. It falls late in the grace, so that a living run stops the command first.</summary>
    public void Extend()
    {
        if (_grant.LeaseEnd is not { } end || end == _promised)
            return;
        _promised = end;
        Tell(Math.Round(Math.Max(0, (end + (_grant.Grace * 0.75) - DeviceLink.Now).TotalSeconds), 2));
    }

    public void Dispose()
    {
        _shell.Signal(ProcessGroup.Kill);
        _input.Dispose();
    }

    private void Tell(double number)
    {
        try
        {
            _input.Write(Encoding.ASCII.GetBytes(number.ToString(CultureInfo.InvariantCulture) + "\n"));
        }
        catch (IOException)
        {
            // Someone ended the watchdog. The run itself still stops the command.
        }
    }
}
