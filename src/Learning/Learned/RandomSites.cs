using FairTS.Scheduling;
using FairTS.Scheduling.Model;
using FairTS.Workloads;

namespace FairTS.Learning;

/// <summary>Draws scenarios of two families, each with about a given number of tasks.</summary>
internal static class RandomSites
{
    private const long PoolSize = 1000;
    private const int TasksToEstimateLoad = 300;

    /// <summary>Hundreds of small tasks at a time, which come in bursts.</summary>
    public static Scenario DataCentre(SeededRandom random, int tasks)
    {
        var share = LogUniform(random, 0.001, 0.008);
        var classes = Enumerable.Range(0, 4).Select(_ => new TaskClass
        {
            Part = LogUniform(random, 0.2, 2),
            Length = new LengthRange(random.Between(1, 4), (long)LogUniform(random, 8, 200), Logarithmic: true),
            Demand = Demand(2, share * LogUniform(random, 0.3, 3), random),
            MaxMultiple = 1,
        });
        return Loaded(Pools(2), [.. classes], LogUniform(random, 1, 6), burstChance: 0.8, tasks, random);
    }

    /// <summary>
    /// Up to four pools, perhaps a link, rigid and elastic classes, and steps that may be far
    /// shorter than any task.
    /// </summary>
    public static Scenario Mixed(SeededRandom random, int tasks)
    {
        var pools = (int)random.Between(1, 4);
        var link = random.Next(2) == 0 ? ",bandwidth=16" : "";
        var style = new MixedStyle(
            pools,
            ElasticChance: random.Next(3) / 2.0,
            StepsPerUnit: random.Next(3) == 0 ? LogUniform(random, 3, 100) : 1,
            Largest: LogUniform(random, 0.08, 1));
        var classCount = (int)random.Between(1, 5);
        var classes = Enumerable.Range(0, classCount).Select(_ => MixedClass(style, random)).ToArray();
        var load = LogUniform(random, 0.35, 1.4);
        return Loaded(Pools(pools) + link, classes, load, burstChance: 0.4, tasks, random);
    }

    public static double LogUniform(SeededRandom random, double low, double high) =>
        low * Math.Pow(high / low, random.NextDouble());

    private static TaskClass MixedClass(MixedStyle style, SeededRandom random)
    {
        var length = LogUniform(random, 1, 60);
        var shortest = (long)(length * style.StepsPerUnit);
        return new TaskClass
        {
            Part = LogUniform(random, 0.3, 3) / Math.Sqrt(length),
            Length = new LengthRange(shortest, (long)(shortest * LogUniform(random, 1.2, 5))),
            Demand = Demand(style.Pools, style.Largest * LogUniform(random, 0.08, 1), random),
            Bandwidth = AmountRange.Units(1, random.Between(1, 10)),
            Overhead = Overhead(shortest, random),
            MaxMultiple = random.NextDouble() < style.ElasticChance ? ElasticLimit(random) : 1,
        };
    }

    /// <summary>Up to twice a typical one, and sometimes none.</summary>
    private static decimal Overhead(long length, SeededRandom random)
    {
        var typical = Math.Round((decimal)(length * LogUniform(random, 0.003, 0.3)), 3);
        return typical * random.Next(8) / 4;
    }

    private static int? ElasticLimit(SeededRandom random) =>
        random.Next(2) == 0 ? null : (int)random.Between(2, 16);

    private static string Pools(int count) =>
        string.Join(',', Enumerable.Range(0, count).Select(pool => $"p{pool}={PoolSize}"));

    /// <summary>
    /// Up to <paramref name="share"/> of one pool, and less or nothing of the others.
    /// </summary>
    private static Dictionary<string, AmountRange> Demand(int pools, double share, SeededRandom random)
    {
        var dominant = random.Next(pools);
        return Enumerable.Range(0, pools).ToDictionary(pool => $"p{pool}", pool =>
        {
            var part = pool == dominant ? 1 : MinorPart(random);
            var most = share * PoolSize * Amount.MilliPerUnit * part;
            var least = most * LogUniform(random, 0.3, 1);
            return new AmountRange(Amount.FromMilli((long)least), Amount.FromMilli((long)most));
        });
    }

    private static double MinorPart(SeededRandom random) =>
        random.Next(6) == 0 ? 0 : LogUniform(random, 0.1, 1);

    /// <summary>Sets the rate so that the busiest pool has the given load.</summary>
    private static Scenario Loaded(
        string pools, TaskClass[] classes, double load, double burstChance, int tasks, SeededRandom random)
    {
        var capacity = Capacity.Parse(pools);
        var tenants = Enumerable.Range(0, (int)random.Between(1, 6)).Select(tenant => $"t{tenant}");
        var source = new TaskSource
        {
            Rate = 1,
            Arrivals = ArrivalPattern.Regular,
            Classes = classes,
            Tenants = [.. tenants],
        };
        var scenario = new Scenario { Capacity = capacity, Sources = [source], Steps = TasksToEstimateLoad };
        var sample = scenario.Episode((long)random.NextBits());
        double MeanWork(string pool) => sample.Average(task => (double)task.Demand[pool].Milli * task.Length);
        var rate = load / capacity.Pools.Max(pool => MeanWork(pool.Key) / pool.Value.Milli);
        var steps = Math.Max(10, (long)(tasks / rate));

        var burst = MaybeBurst(steps, burstChance, random);
        var calmRate = burst is null
            ? rate
            : rate * (burst.Every + burst.Steps) / (burst.Every + burst.Steps * burst.Factor);
        source = source with { Rate = calmRate, Arrivals = ArrivalPattern.Poisson, Burst = burst };
        return scenario with { Steps = steps, Sources = [source] };
    }

    private static Burst? MaybeBurst(long steps, double chance, SeededRandom random)
    {
        var every = Math.Max(2, (long)(steps * LogUniform(random, 0.05, 0.4)));
        if (random.NextDouble() >= chance)
            return null;
        var length = 1 + (long)(every * LogUniform(random, 0.05, 1));
        return new Burst(every, length, LogUniform(random, 2, 12));
    }

    /// <param name="Largest">The most that a task demands of a pool, as a part of it.</param>
    private sealed record MixedStyle(int Pools, double ElasticChance, double StepsPerUnit, double Largest);
}
