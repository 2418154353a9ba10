namespace FairTS.Scheduling;

/// <summary>Moving averages over the latest arrivals, which tell a policy what to expect. They count tasks, not steps, so they suit any step length.</summary>
internal sealed record ArrivalHistory
{
    private const int Memory = 128;

    /// <summary>A pause counts as at most this many mean gaps, so that one quiet night does not hide the day's rate.</summary>
    private const int LongestGap = 16;

    public long Count { get; set; }

    public long LastStep { get; set; }

    /// <summary>Steps between arrivals.</summary>
    public double Gap { get; set; }

    /// <summary>1 / length.</summary>
    public double Urgency { get; set; }

    /// <summary>Pool share over length; divided by <see cref="Urgency"/>, it is the size of the tasks that suffer most from waiting.</summary>
    public double UrgentShare { get; set; }

    /// <summary>Pool share times length.</summary>
    public double Work { get; set; }

    public void Record(SiteTask task)
    {
        var gap = Count == 0 ? 1 : Math.Min(task.Arrival - LastStep, LongestGap * Math.Max(Gap, 1));
        var weight = 1.0 / Math.Min(++Count, Memory);
        var urgency = 1.0 / task.Length;
        LastStep = task.Arrival;
        Gap += weight * (gap - Gap);
        Urgency += weight * (urgency - Urgency);
        UrgentShare += weight * (task.Need.PoolShare * urgency - UrgentShare);
        Work += weight * (task.Need.PoolShare * task.Length - Work);
    }
}
