namespace FairTS.Learning.Tests;

public sealed class OrderingTests
{
    [Fact]
    public void A_claim_holds_when_the_means_and_every_seeds_ends_are_in_order()
    {
        Assert.Equal(Verdict.Held, Judge(rises: true, [1, 2], [4, 1], [5, 3]));
        Assert.Equal(Verdict.Held, Judge(rises: false, [5, 3], [1, 2]));
    }

    [Fact]
    public void It_holds_partly_when_a_seed_or_a_middle_value_disagrees()
    {
        Assert.Equal(Verdict.Partly, Judge(rises: true, [1, 3], [9, 2]));
        Assert.Equal(Verdict.Partly, Judge(rises: true, [1], [9], [2]));
    }

    [Fact]
    public void It_fails_when_the_ends_are_equal_or_reversed()
    {
        Assert.Equal(Verdict.Failed, Judge(rises: true, [1], [2], [1]));
        Assert.Equal(Verdict.Failed, Judge(rises: false, [1], [2]));
    }

    private static Verdict Judge(bool rises, params double[][] row) => Ordering.Judge("claim", rises, row).Verdict;
}
