using FairTS.Scheduling;
using FairTS.Workloads;

namespace FairTS.Learning.Tests;

public sealed class ReturnsTests
{
    private static readonly Scenario Paper = Scenario.Named("paper");
    private static readonly IReadOnlyList<SiteTask> Schedule = Simulator.Run(Paper.Episode(1), Paper.Capacity, Policies.Named("random")).Tasks;

    [Fact]
    public void Without_beta_or_discount_the_first_return_is_minus_the_sum_of_slowdowns() =>
        Assert.Equal(-Schedule.Sum(task => task.Slowdown), new Returns(Schedule, beta: 0, discount: 1).From(Schedule[0].Arrival), 1e-6);

    [Theory]
    [InlineData(500, 1)]
    [InlineData(200, 0.9)]
    public void A_return_is_the_discounted_sum_of_the_papers_rewards(double beta, double discount)
    {
        var returns = new Returns(Schedule, beta, discount);
        var expected = 0.0;
        for (var step = Schedule.Max(task => task.Finish) + 2; step >= Schedule[0].Arrival; step--)
        {
            var present = Schedule.Where(task => task.Arrival <= step && step < task.Finish).ToList();
            var shares = present.Where(task => task.Start <= step).Select(task => task.Share).DefaultIfEmpty().ToList();
            var variance = shares.Average(share => Math.Pow(share - shares.Average(), 2));
            expected = discount * expected - (present.Sum(task => 1.0 / task.Spec.Length) + beta * variance);

            Assert.Equal(expected, returns.From(step), 1e-6);
        }
    }
}
