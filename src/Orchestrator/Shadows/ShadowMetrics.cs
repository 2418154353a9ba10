using FairTS.Orchestrator.Settings;
using FairTS.Orchestrator.Sites;
using Prometheus;

namespace FairTS.Orchestrator.Shadows;

/// <summary>
/// The shadows' figures, and the live site's over the same period, read at each scrape.
/// </summary>
internal sealed class ShadowMetrics(SiteShadows shadows, SiteSetup setup, IMetricFactory metrics)
{
    private readonly Lock _gate = new();

    private readonly (Gauge Gauge, Func<Trial, double> Read)[] _ofShadows =
    [
        (PerPolicy(metrics, "fairts_shadow_running", "1 while the shadow runs, and 0 once it was dropped."),
            trial => trial.DroppedReason is null ? 1 : 0),
        (PerPolicy(metrics, "fairts_shadow_waiting_tasks", "Tasks that wait in the shadow."),
            trial => trial.Waiting),
        .. Compared(setup.Step).Select(figure => (
            PerPolicy(metrics, $"fairts_shadow_{figure.Name}", $"{figure.Help} in the shadow since it started."),
            figure.Read)),
    ];

    private readonly (Gauge Gauge, Func<Trial, double> Read)[] _ofLive =
    [
        .. Compared(setup.Step).Select(figure => (
            metrics.CreateGauge(
                $"fairts_shadow_baseline_{figure.Name}",
                $"{figure.Help} on the live site since the shadows started.",
                new GaugeConfiguration { SuppressInitialValue = true }),
            figure.Read)),
    ];

    public async Task RefreshAsync(CancellationToken cancel)
    {
        try
        {
            Publish(await shadows.CompareAsync().WaitAsync(TimeSpan.FromSeconds(3), cancel));
        }
        catch (Exception failure) when (failure is SiteUnavailableException or TimeoutException)
        {
            Publish(null);
        }
    }

    private static Gauge PerPolicy(IMetricFactory metrics, string name, string help) =>
        metrics.CreateGauge(name, help, ["policy"]);

    private static (string Name, string Help, Func<Trial, double> Read)[] Compared(TimeSpan step) =>
    [
        ("mean_slowdown", "Mean slowdown", trial => trial.MeanSlowdown),
        ("slowdown_with_waiting", "Mean slowdown, waiting tasks included,", trial => trial.SlowdownWithWaiting),
        ("mean_wait_seconds", "Mean wait", trial => trial.MeanWait * step.TotalSeconds),
        ("longest_wait_seconds", "Longest wait", trial => trial.LongestWait * step.TotalSeconds),
        ("service_fairness", "Service fairness", trial => trial.ServiceFairness),
        ("dominant_share_variance", "Variance of the dominant shares", trial => trial.DominantShareVariance),
        ("tenant_fairness", "Mean tenant fairness", trial => trial.TenantFairness),
    ];

    private void Publish(ShadowComparison? comparison)
    {
        var trials = comparison?.Shadows ?? [];
        bool IsGone(string[] labels) => trials.All(trial => trial.Policy != labels[0]);

        lock (_gate)
        {
            foreach (var (gauge, read) in _ofShadows)
            {
                foreach (var gone in gauge.GetAllLabelValues().Where(IsGone).ToList())
                    gauge.RemoveLabelled(gone);
                foreach (var trial in trials)
                    gauge.WithLabels(trial.Policy).Set(read(trial));
            }

            foreach (var (gauge, read) in _ofLive)
            {
                if (comparison is null)
                    gauge.Unpublish();
                else
                    gauge.Set(read(comparison.Live));
            }
        }
    }
}
