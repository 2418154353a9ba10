namespace FairTS.Scheduling.Tests;

public class TaskSpecTests
{
    [Fact]
    public void A_duration_is_exact_where_doubles_would_round_it_up() => Assert.Equal(3, (Make.Task("t", 3, "") with { Overhead = 0.2m }).Duration(15));

    [Fact]
    public void Durations_match_arithmetic_on_big_integers_up_to_the_limits()
    {
        var random = new Random(1);
        for (var i = 0; i < 20_000; i++)
        {
            long UpTo(double most) => (long)Math.Pow(most, random.NextDouble());
            var task = Make.Task("t", UpTo(TaskSpec.MaxLength), "") with { Overhead = (UpTo(1e15) - 1) / 1e9m };
            var multiple = (int)UpTo(TaskSpec.LargestMultiple);
            Assert.Equal(ScheduleRules.Duration(task, multiple), task.Duration(multiple));
        }
    }

    [Theory]
    [InlineData(0, 0, 1, "length")]
    [InlineData(long.MaxValue, 0, 1, "length")]
    [InlineData(1, -1, 1, "overhead")]
    [InlineData(1, 1e20, 1, "overhead")]
    [InlineData(1, 0, 0, "max_multiple")]
    [InlineData(1, 0, -5, "max_multiple")]
    public void A_number_out_of_range_rejects_the_task_by_name(long length, double overhead, int maxMultiple, string field) =>
        Assert.StartsWith(field, Make.Engine("cpu=1").Submit(Make.Task("t", length, "cpu=1", maxMultiple: maxMultiple) with { Overhead = (decimal)overhead }).Reason);
}
