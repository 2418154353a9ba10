using FairTS.Scheduling.Model;
using FairTS.Scheduling.Planning;
using FairTS.Scheduling.Queueing;

namespace FairTS.Scheduling.Tests;

public class DemandIndexTests
{
    private static readonly Layout Layout = new(Capacity.Parse("cpu=64,gpu=64,memory=64"));

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(64)]
    public void A_queue_that_grows_deep_and_empties_twice_always_answers_as_a_scan_does(int mostDemand)
    {
        var random = new Random(mostDemand);
        var index = new DemandIndex(Layout);
        var waiting = new List<SiteTask>();
        var sequence = 0;
        foreach (var size in new[] { 4000, 0, 700, 0 })
        {
            while (waiting.Count != size)
            {
                var chanceToGrow = waiting.Count < size ? 0.75 : 0.25;
                if (random.NextDouble() < chanceToGrow || waiting.Count == 0)
                {
                    waiting.Add(RandomTask(random, sequence++, mostDemand));
                    index.Add(waiting[^1]);
                }
                else
                {
                    var leaving = random.Next(2) == 0 ? index.First(RandomOrder(random))! : waiting[random.Next(waiting.Count)];
                    Assert.True(waiting.Remove(leaving));
                    index.Remove(leaving);
                }

                if (random.Next(100) == 0 || waiting.Count < 3)
                    AssertLikeAScan(index, waiting, random, mostDemand);
            }
        }
    }

    [Fact]
    public void A_policy_may_ask_for_more_tasks_than_a_stack_could_hold()
    {
        var index = new DemandIndex(Layout);
        var random = new Random(1);
        for (var sequence = 0; sequence < 100; sequence++)
            index.Add(RandomTask(random, sequence, mostDemand: 1));

        var found = index.FirstFitting(new Room(0, Layout.Sizes, plan: []), TaskOrder.Oldest, new SiteTask[2_000_000]);

        Assert.Equal(100, found);
    }

    private static TaskOrder RandomOrder(Random random) => (TaskOrder)random.Next(3);

    private static SiteTask RandomTask(Random random, long sequence, int mostDemand)
    {
        int Amount() => random.Next(mostDemand + 1);
        var spec = Make.Task($"{sequence}", random.Next(1, 20), $"cpu={Amount()},gpu={Amount()},memory={Amount()}");
        var task = SiteTask.StandIn(spec, sequence, arrival: 0);
        task.Need = Layout.Resolve(spec, out _);
        task.Guess = Tasks.Guess.Exact(spec.Length);
        return task;
    }

    private static void AssertLikeAScan(DemandIndex index, List<SiteTask> waiting, Random random, int mostDemand)
    {
        long[] Free() => [.. Enumerable.Range(0, Layout.Width).Select(_ => 1000L * random.Next(mostDemand + 1))];
        var order = RandomOrder(random);
        var sorted = waiting.OrderBy(task => Rank.Of(task, order).Key).ToList();
        var free = Free();
        Limit[] plan = [new(random.Next(20), Free())];
        var fitting = sorted.Where(task => new Room(0, free, plan).Admits(task));
        var found = new SiteTask[random.Next(1, 100)];
        var place = random.Next(Layout.Width);

        Assert.Equal(fitting.Take(found.Length), found[..index.FirstFitting(new Room(0, free, plan), order, found)]);
        Assert.Same(sorted.FirstOrDefault(), index.First(order));
        Assert.Same(sorted.Find(task => task.Need.Places.Contains(place)), index.FirstNeeding(place, order));
        Assert.Equal(waiting.Aggregate(default(Places), (all, task) => all.With(task.Need.Places)), index.Places);
        Assert.Equal(waiting, index.Tasks().OrderBy(task => task.Sequence));
    }
}
