using System.Globalization;
using FairTS.Scheduling;
using FairTS.V1;
using FairTS.Workloads;
using Google.Protobuf.WellKnownTypes;

namespace FairTS.Cli;

/// <summary>How the admin commands show times, amounts and pools.</summary>
internal static class AdminText
{
    public static string Time(Timestamp time) => time.ToDateTime().ToString("yyyy-MM-dd'T'HH:mm:ss'Z'", CultureInfo.InvariantCulture);

    /// <summary>Steps as a duration. From a minute up, parts of a second are dropped.</summary>
    public static string Span(long steps, Duration step)
    {
        var ticks = (long)Int128.Min((Int128)steps * step.ToTimeSpan().Ticks, long.MaxValue);
        return Durations.Format(TimeSpan.FromTicks(ticks < TimeSpan.TicksPerMinute ? ticks : ticks - (ticks % TimeSpan.TicksPerSecond)));
    }

    public static string StepsAndSpan(long steps, Duration step) => $"{steps} step{(steps == 1 ? "" : "s")} ({Span(steps, step)})";

    /// <summary>Amounts as <c>cpu=2,memory=4Gi</c>, or null if all are 0.</summary>
    public static string? Amounts(IEnumerable<KeyValuePair<string, string>> amounts)
    {
        var text = string.Join(',', amounts.Where(pair => pair.Value != "0").Select(pair => $"{pair.Key}={Short(pair.Value)}"));
        return text is "" ? null : text;
    }

    public static TextTable Pools(IEnumerable<PoolStatus> pools)
    {
        var table = new TextTable("pool", "capacity", "used", "use");
        foreach (var pool in pools)
            table.Add(pool.Name, Short(pool.Capacity), Short(pool.Used), Terminal.Percent(Units(pool.Used) / Units(pool.Capacity)));
        return table;
    }

    private static double Units(string amount) => double.Parse(amount, CultureInfo.InvariantCulture);

    /// <summary>Whole mebibytes and above get their suffix back.</summary>
    private static string Short(string amount)
    {
        var milli = Amount.TryParse(amount, out var parsed, out _) ? parsed.Milli : 0;
        foreach (var (suffix, bits) in new[] { ("Ti", 40), ("Gi", 30), ("Mi", 20) })
        {
            if (milli > 0 && Math.DivRem(milli, Amount.MilliPerUnit << bits) is (var whole, 0))
                return $"{whole}{suffix}";
        }

        return amount;
    }
}
