using FairTS.Workloads;

namespace FairTS.Scheduling.Tests;

public class MaxWaitTests
{
    private static readonly List<TaskSpec> Starve = TraceReader.Read(Repository.PathOf("workloads", "starve.csv")).Tasks;
    private static readonly Capacity Site = Capacity.Parse("cpu=10,memory=10");

    [Fact]
    public void Without_it_sjf_starves_the_big_task() => Assert.Equal(602, Simulator.Run(Starve, Site, Policies.Named("sjf")).Named("big").Start);

    [Theory]
    [MemberData(nameof(Make.EveryPolicy), MemberType = typeof(Make))]
    public void The_big_task_starts_by_step_50_under_every_policy(string policy) =>
        Assert.InRange(Simulator.Run(Starve, Site, Policies.Named(policy), new Guards { MaxWait = 30 }).Named("big").Start, 10, 50);

    [Fact]
    public void Nothing_that_a_policy_does_delays_a_reservation()
    {
        var reservations = 0;
        for (var seed = 0; seed < 200; seed++)
        {
            var (capacity, guards, specs) = Make.RandomSite(seed);
            var (reckless, promised) = (Make.Reckless(seed), new Dictionary<SiteTask, long>());
            Simulator.Run(specs, capacity, Make.Policy(site =>
            {
                if (site.MaxWait.Reserved is { } task)
                    promised.TryAdd(task, site.MaxWait.ReservedStart);
                return reckless.Decide(site);
            }), guards with { MaxWait = 5 });
            Assert.All(promised, promise => Assert.InRange(promise.Key.Start, promise.Key.Arrival + 5, promise.Value));
            reservations += promised.Count;
        }

        Assert.True(reservations > 1000);
    }

    [Fact]
    public void A_task_that_ends_in_time_still_uses_the_reserved_room_and_a_longer_one_is_told_why_not()
    {
        var engine = Make.Engine("cpu=4", "sjf", new Guards { MaxWait = 2 });
        engine.Submit(Make.Task("running", 10, "cpu=2"));
        var big = engine.Submit(Make.Task("big", 20, "cpu=4"));
        engine.AdvanceTo(3);
        var (brief, lengthy) = (engine.Submit(Make.Task("brief", 7, "cpu=1")), engine.Submit(Make.Task("lengthy", 8, "cpu=1")));
        engine.AdvanceTo(4);
        Assert.Equal(WaitCause.MaxWait, engine.Explain(lengthy).Cause);
        Assert.EndsWith("max-wait has reserved step 10 for it", engine.Explain(big).Text);
        engine.Drain();
        Assert.Equal((3, 10, StartCause.MaxWait), (brief.Start, big.Start, big.StartedBy));
    }
}
