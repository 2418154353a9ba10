using FairTS.Scheduling;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FairTS.Orchestrator;

/// <summary>Loads files now, and again whenever they change. A bad change is reported once and leaves the old content serving.</summary>
/// <remarks>It polls, as file events miss the link swap by which Kubernetes updates a mounted Secret.</remarks>
internal sealed class FileReloader : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly string[] _paths;
    private readonly Action _load;
    private readonly ILogger _log;
    private string _seen;

    public FileReloader(string[] paths, Action load, ILogger log)
    {
        (_paths, _load, _log) = (paths, load, log);
        _seen = Stamp();
        load();
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (Stamp() is var stamp && stamp == _seen)
                continue;
            _seen = stamp;
            try
            {
                _load();
                _log.LogInformation("Reloaded {Files}", string.Join(" and ", _paths));
            }
            catch (BadInputException problem)
            {
                _log.LogWarning("{Problem}; what was loaded before stays in use", problem.Message);
            }
        }
    }

    private string Stamp() => string.Join('|', _paths.Select(StampOf));

    private static string StampOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return $"{File.GetLastWriteTimeUtc(file).Ticks} {RandomAccess.GetLength(file)}";
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            return "unreadable";
        }
    }
}
