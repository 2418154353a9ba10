using FairTS.Scheduling;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FairTS.Orchestrator.Access;

/// <summary>
/// Loads files again whenever they change. A bad change is reported once and leaves the old content
/// serving.
/// </summary>
/// <remarks>
/// It polls, as file events miss the link swap by which Kubernetes updates a mounted Secret.
/// </remarks>
internal sealed class FileReloader(string[] paths, string seen, Action load, ILogger log)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>Text that changes when one of the files does.</summary>
    public static string Stamp(string[] paths) => string.Join('|', paths.Select(StampOf));

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        using var timer = new PeriodicTimer(Interval);
        while (await timer.WaitForNextTickAsync(stoppingToken))
        {
            if (Stamp(paths) is var stamp && stamp == seen)
                continue;
            seen = stamp;
            try
            {
                load();
                log.LogInformation("Reloaded {Files}", string.Join(" and ", paths));
            }
            catch (BadInputException problem)
            {
                log.LogWarning("{Problem}; what was loaded before stays in use", problem.Message);
            }
        }
    }

    private static string StampOf(string path)
    {
        try
        {
            using var file = File.OpenHandle(path, share: FileShare.ReadWrite | FileShare.Delete);
            return $"{File.GetLastWriteTimeUtc(file).Ticks} {RandomAccess.GetLength(file)}";
        }
        catch (Exception failure)
            when (failure is IOException or UnauthorizedAccessException or NotSupportedException or ArgumentException)
        {
            return "unreadable";
        }
    }
}
