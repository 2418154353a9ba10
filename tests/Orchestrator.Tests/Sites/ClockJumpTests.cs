using FairTS.Scheduling;

namespace FairTS.Orchestrator.Tests;

public sealed class ClockJumpTests
{
    [Fact]
    public void A_date_that_is_set_forward_by_decades_counts_as_downtime()
    {
        using var site = new DrivenSite();
        var device = site.Connect();
        device.Send(Ask.Submit("real", leased: true), Ask.Submit("runs", cpu: "3"), Ask.Submit("waits", cpu: "3"));
        site.Pass(1);

        site.Clock.Skew = TimeSpan.FromDays(50 * 365);
        site.Pass(1);

        Assert.Equal((TaskState.Running, 3), (site["real"].State, site["runs"].Finish));
        Assert.Equal(site.State.Engine.Now - 1, site["waits"].Start);
    }
}
