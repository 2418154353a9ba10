namespace FairTS.Orchestrator.Tests;

/// <summary>A clock whose date can also be set back, which FakeTimeProvider refuses.</summary>
internal sealed class ManualClock : TimeProvider
{
    private static readonly DateTimeOffset Origin = new(2030, 1, 1, 0, 0, 0, TimeSpan.Zero);

    public TimeSpan Elapsed { get; set; }

    /// <summary>How far the date has been moved while no time passed.</summary>
    public TimeSpan Skew { get; set; }

    public override long TimestampFrequency => TimeSpan.TicksPerSecond;

    public override long GetTimestamp() => Elapsed.Ticks;

    public override DateTimeOffset GetUtcNow() => Origin + Elapsed + Skew;
}
