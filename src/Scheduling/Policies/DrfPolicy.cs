namespace FairTS.Scheduling;

/// <summary>Dominant resource fairness: the oldest fitting task of the poorest tenant that has one.</summary>
internal sealed class DrfPolicy : IPolicy
{
    public string Name => "drf";

    public Decision Decide(SiteView site)
    {
        SiteTask? best = null;
        foreach (var tenant in site.Queue.Tenants)
        {
            if (tenant.Share > best?.Tenant.Share || tenant.Waiting.FirstFitting(site.RoomFor(tenant), TaskOrder.Oldest) is not { } task)
                continue;
            if (best is null || tenant.Share < best.Tenant.Share || task.Sequence < best.Sequence)
                best = task;
        }

        return Decision.Start(best);
    }
}
