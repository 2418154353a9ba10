using System.Runtime.InteropServices;

namespace FairTS.Scheduling;

/// <summary>The waiting tasks: all of them in order of arrival, and each tenant's in its own index.</summary>
internal sealed class WaitingQueue
{
    private readonly List<Tenant> _tenants = [];
    private TaskList _byAge;

    public int Count { get; private set; }

    public SiteTask? Oldest => _byAge.First;

    /// <summary>The tenants that have a task waiting, in no particular order.</summary>
    public Span<Tenant> Tenants => CollectionsMarshal.AsSpan(_tenants);

    /// <summary>The sum of 1 / length: how much slowdown one more step of waiting adds.</summary>
    public double Urgency { get; private set; }

    /// <summary>The sum of pool share times length: how many steps the whole site would need for the queue.</summary>
    public double Work { get; private set; }

    public IEnumerable<SiteTask> OldestFirst() => _byAge.Tasks();

    public void Add(SiteTask task)
    {
        _byAge.InsertBySequence(task);
        task.Tenant.Waiting.Add(task);
        if (task.Tenant.Waiting.Count == 1)
            _tenants.Add(task.Tenant);
        Tally(task, 1);
    }

    public void Remove(SiteTask task)
    {
        _byAge.Remove(task);
        task.Tenant.Waiting.Remove(task);
        if (task.Tenant.Waiting.Count == 0)
            _tenants.Remove(task.Tenant);
        Tally(task, -1);
    }

    /// <summary>Jain's index of the shares of the tenants that wait: 1 when they are equal, 1/n when one tenant has everything.</summary>
    public double Fairness()
    {
        var (sum, squares) = (0.0, 0.0);
        foreach (var tenant in Tenants)
            (sum, squares) = (sum + tenant.Share, squares + tenant.Share * tenant.Share);
        return squares > 0 ? Math.Min(1, sum * sum / (_tenants.Count * squares)) : 1;
    }

    private void Tally(SiteTask task, int sign)
    {
        Count += sign;

        // An empty queue restarts the sums, so that rounding does not pile up.
        Urgency = Count == 0 ? 0 : Math.Max(0, Urgency + (double)sign / task.Length);
        Work = Count == 0 ? 0 : Math.Max(0, Work + sign * task.Need.PoolShare * task.Length);
    }
}
