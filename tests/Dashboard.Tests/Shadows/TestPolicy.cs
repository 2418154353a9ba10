using FairTS.Scheduling;

namespace FairTS.Dashboard.Tests;

/// <summary>Does something, such as failing or blocking, before each decision of <c>fifo</c>.</summary>
internal sealed class TestPolicy(string name, Action beforeDeciding) : IPolicy
{
    private readonly IPolicy _fifo = Policies.Named("fifo");

    public string Name => name;

    public Decision Decide(SiteView site)
    {
        beforeDeciding();
        return _fifo.Decide(site);
    }
}
