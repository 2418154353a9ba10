namespace FairTS.Scheduling;

internal sealed class FifoPolicy : IPolicy
{
    public string Name => "fifo";

    public Decision Decide(SiteView site) => site.Fits(site.Queue.Oldest!) ? Decision.Start(site.Queue.Oldest) : Decision.Pass;
}
