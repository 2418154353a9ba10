namespace FairTS.Scheduling;

/// <summary>
/// Keeps the totals. What is summed over time is added only when a step runs, so the figures are the same to the last bit
/// however a caller divides time into calls.
/// </summary>
internal sealed class Ledger(Totals totals, long now)
{
    private (int Count, double Shares, double Squares) _running;
    private Rates _rates = new(now, false, 0, false, 0);

    public long NextSequence => totals.Tasks;

    public double RunningVariance => _running.Count < 2
        ? 0
        : Math.Max(0, (_running.Squares - _running.Shares * _running.Shares / _running.Count) / _running.Count);

    /// <summary>Adds the steps since the last one that ran.</summary>
    public void OpenStep(long step)
    {
        Accrue(totals, step);
        _rates = _rates with { Since = step };
    }

    /// <summary>Notes what every step adds from this one until the next that runs.</summary>
    public void CloseStep(WaitingQueue queue)
    {
        var contended = queue.Tenants.Length > 1;
        _rates = new Rates(_rates.Since, _running.Count > 0, RunningVariance, contended, contended ? queue.Fairness() : 0);
    }

    public void Submitted(SiteTask task)
    {
        totals.Tasks++;
        task.Tenant.Totals.Tasks++;
    }

    /// <summary>Counts a task in (1) or out (-1).</summary>
    public void CountRunning(SiteTask task, int sign) => _running = _running.Count + sign == 0
        ? default
        : (_running.Count + sign, _running.Shares + sign * task.Share, _running.Squares + sign * task.Share * task.Share);

    public void ClearRunning() => _running = default;

    public void Started(SiteTask task)
    {
        var (wait, duration) = (task.Start - task.Arrival, task.Finish - task.Start);
        totals.Wait += wait;
        totals.LongestWait = Math.Max(totals.LongestWait, wait);
        task.Tenant.Totals.LongestWait = Math.Max(task.Tenant.Totals.LongestWait, wait);

        var distance = task.Share - totals.MeanShare;
        totals.MeanShare += distance / ++totals.Started;
        totals.ShareSpread += distance * (task.Share - totals.MeanShare);

        // Durations fall and then rise with the multiple, so the one just below is the only rival to check.
        var resourceSteps = task.Multiple * task.Need.PoolShare * duration;
        totals.ResourceSteps += resourceSteps;
        if (task.Multiple > 1 && task.Spec.Duration(task.Multiple - 1) <= duration)
            totals.PaddedResourceSteps += resourceSteps;
    }

    public void Ended(SiteTask task)
    {
        switch (task.State)
        {
            case TaskState.Finished:
                totals.Finished++;
                totals.Slowdown += task.Slowdown;
                task.Tenant.Totals.Finished++;
                task.Tenant.Totals.Slowdown += task.Slowdown;
                break;
            case TaskState.Rejected:
                totals.Rejected++;
                break;
            case TaskState.Cancelled:
                totals.Cancelled++;
                break;
            default:
                totals.Failed++;
                break;
        }
    }

    /// <summary>A copy of the totals that covers every step before <paramref name="step"/>.</summary>
    public Totals TotalsAt(long step) => Accrue(totals with { }, step);

    public Figures FiguresAt(long step)
    {
        var sums = TotalsAt(step);
        return new Figures
        {
            Tasks = sums.Tasks,
            Finished = sums.Finished,
            Rejected = sums.Rejected,
            Cancelled = sums.Cancelled,
            Failed = sums.Failed,
            MeanSlowdown = Mean(sums.Slowdown, sums.Finished),
            MeanWait = Mean(sums.Wait, sums.Started),
            LongestWait = sums.LongestWait,
            DominantShareVariance = Mean(sums.ShareSpread, sums.Started),
            RunningShareVariance = Mean(sums.RunningVariance, sums.BusySteps),
            Padding = Mean(sums.PaddedResourceSteps, sums.ResourceSteps),
            TenantFairness = sums.ContendedSteps > 0 ? sums.Fairness / sums.ContendedSteps : 1,
        };
    }

    public static TenantFigures FiguresOf(Tenant tenant) => new()
    {
        Name = tenant.Name,
        Weight = tenant.Weight,
        Share = tenant.Share,
        Waiting = tenant.Waiting.Count,
        Running = tenant.Running,
        Tasks = tenant.Totals.Tasks,
        Finished = tenant.Totals.Finished,
        MeanSlowdown = Mean(tenant.Totals.Slowdown, tenant.Totals.Finished),
        LongestWait = tenant.Totals.LongestWait,
    };

    private static double Mean(double sum, double count) => count > 0 ? sum / count : 0;

    private Totals Accrue(Totals into, long until)
    {
        var steps = until - _rates.Since;
        into.BusySteps += _rates.Busy ? steps : 0;
        into.RunningVariance += steps * _rates.Variance;
        into.ContendedSteps += _rates.Contended ? steps : 0;
        into.Fairness += steps * _rates.Fairness;
        return into;
    }

    private readonly record struct Rates(long Since, bool Busy, double Variance, bool Contended, double Fairness);
}
