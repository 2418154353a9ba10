namespace FairTS.Scheduling;

/// <summary>EASY backfilling: the oldest task, or else the oldest that would not delay it.</summary>
internal sealed class BackfillPolicy : IPolicy
{
    public string Name => "backfill";

    public Decision Decide(SiteView site)
    {
        var oldest = site.Queue.Oldest!;
        if (site.Fits(oldest))
            return Decision.Start(oldest);

        // When it is a guard that protects or holds back the oldest task, there is no start of ours to keep clear.
        var start = site.Timeline.EarliestStart(oldest, 1, site.Now, site.Now);
        if (start == site.Now || oldest == site.MaxWait.Reserved)
            return Decision.Start(site.FirstFitting(TaskOrder.Oldest));

        var spare = new long[site.Layout.Sizes.Length];
        site.Timeline.SpareBeside(oldest, site.Now, start, spare);
        ReadOnlySpan<Limit> limits = [.. site.Timeline.Limits, new Limit(start, spare)];
        SiteTask? best = null;
        foreach (var tenant in site.Queue.Tenants)
        {
            var room = new Room(site.Now, site.Timeline.Free, limits, site.FairShare.ClaimsOn(tenant));
            if (tenant.Waiting.FirstFitting(room, TaskOrder.Oldest) is { } task && !(best?.Sequence < task.Sequence))
                best = task;
        }

        return Decision.Start(best);
    }
}
