namespace FairTS.Workloads.Tests;

public class MappedTableTests
{
    [Fact]
    public void Reads_dates_with_a_start_and_an_end_and_counts_what_it_cannot_use()
    {
        var trace = Files.Trace(Samples.Table, Samples.TableMap);
        Assert.Equal(["j1,0,10,0,0,1,ann,2", "j2,17282,1,0,0,1,bob,0.5"], trace.Rows());
        Assert.Equal(new RowCount("'Started' is not a time or a date", 1, 4), trace.Skipped.Single());
    }

    [Theory]
    [InlineData("1700000000", "1700000090.5", 90)]
    [InlineData("2024-03-01T10:00:00Z", "2024-03-01T12:00:05+02:00", 5)]
    [InlineData("01.03.2024 23:59", "02.03.2024 00:01", 120)]
    [InlineData("12/03/2024 10:00", "13/03/2024 10:00", 86_400)]
    [InlineData("3/12/24 11:00 AM", "3/13/24 1:00 PM", 93_600)]
    [InlineData("1 March 2024", "2 Mar 2024", 86_400)]
    [InlineData("09:59:00", "10:00:00", 60)]
    public void Times_are_numbers_or_dates(string first, string second, long apart) =>
        Assert.Equal([0, apart], Read($"at|took\n{first}|1\n{second}|1").Tasks.Select(task => task.Arrival));

    [Theory]
    [InlineData("90", 90)]
    [InlineData("0.2", 1)]
    [InlineData("1h30m", 5400)]
    [InlineData("1-02:00:05", 93_605)]
    [InlineData("0 days 00:01:30", 90)]
    public void Lengths_are_numbers_durations_or_clock_times(string length, long steps) =>
        Assert.Equal(steps, Read($"at,took\n0,{length}").Tasks[0].Length);

    [Fact]
    public void A_date_that_reads_two_ways_needs_its_order()
    {
        const string text = "at,took\n01/02/2024,1\n02/02/2024,1";
        Assert.Contains("line 2, column 1 (at): '01/02/2024' could have the day or the month first", Files.Refusal(() => Read(text)));
        Assert.Equal(86_400, Read(text, new() { DateOrder = DateOrder.Dmy }).Tasks[1].Arrival);
    }

    [Fact]
    public void Milliseconds_are_not_taken_for_seconds()
    {
        const string text = "at,took\n1700000000000,2000\n1700000005000,1";
        Assert.Contains("--time-unit", Files.Refusal(() => Read(text)));
        Assert.Equal(5, Read(text, new() { TimeUnit = TimeSpan.FromMilliseconds(1) }).Tasks[1].Arrival);
    }

    [Fact]
    public void A_spreadsheets_day_numbers_are_not_taken_for_seconds()
    {
        const string text = "at,took\n45352.416667,1m\n45352.423611,0.006945";
        Assert.Contains("give --time-unit s or d", Files.Refusal(() => Read(text)));
        Assert.Equal(
            [(0, 60), (600, 600)], Read(text, new() { TimeUnit = TimeSpan.FromDays(1) }).Tasks.Select(task => (task.Arrival, task.Length)));
    }

    [Fact]
    public void A_table_with_no_header_is_mapped_by_number() => Assert.Equal(
        ["1,0,4,0,0,1,default,2"], Files.Trace("x,10,4,2", new() { Map = ColumnMap.Parse("arrival=2,length=3,cpu=4") }).Rows());

    [Fact]
    public void A_missing_column_gets_a_suggestion() => Assert.Contains("(is it 'tok'?)", Files.Refusal(() => Read("at,tok\n0,1")));

    [Theory]
    [InlineData("arrival=at,lenght=took", "did you mean 'length'")]
    [InlineData("arrival", "is not field=COLUMN")]
    [InlineData("arrival=a,length=b,end=c", "not both")]
    public void A_bad_map_is_refused(string map, string message) => Assert.Contains(message, Files.Refusal(() => ColumnMap.Parse(map)));

    private static Trace Read(string text, ReadOptions options = null) =>
        Files.Trace(text, (options ?? new()) with { Map = ColumnMap.Parse("arrival=at,length=took") });
}
