using FairTS.Scheduling.Model;
using static FairTS.Learning.RandomSites;

namespace FairTS.Learning;

/// <summary>A job as its user submits it. Times are minutes.</summary>
/// <param name="Size">Its part of the cluster.</param>
/// <param name="Shape">Its demand of each pool, over its size.</param>
internal readonly record struct ClusterJob(
    string User, double Arrival, double Length, double Estimate, double Size, double[] Shape);

/// <summary>What the jobs of one cluster have in common.</summary>
/// <param name="Doublings">The largest job is 2 to this power times the smallest.</param>
/// <param name="Largest">The part of the cluster that the largest job takes.</param>
/// <param name="TimeLimit">The longest that a job may run, in minutes.</param>
/// <param name="Skew">Above 1, small jobs are more common than large ones.</param>
/// <param name="QuickPart">The part of jobs that are tests, and meant to be short.</param>
internal sealed record ClusterStyle(
    int Pools, int Doublings, double Largest, double TimeLimit, double Skew, double QuickPart);

/// <summary>
/// Someone who has a few kinds of job, and submits one kind again and again in a session.
/// </summary>
internal sealed class ClusterUser
{
    private static readonly double[] RoundMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 240, 480, 720, 1440, 2880];

    private readonly string _name;
    private readonly SeededRandom _random;
    private readonly Kind[] _kinds;
    private readonly double _sessionJobs;
    private readonly double _thinkingTime;

    public ClusterUser(string name, ClusterStyle style, SeededRandom random)
    {
        _name = name;
        _random = random;
        _sessionJobs = LogUniform(random, 1, 12);
        _thinkingTime = LogUniform(random, 0.2, 60);
        var asksForTheLimit = random.Next(4) == 0;
        _kinds = [.. Enumerable.Range(0, (int)random.Between(1, 4)).Select(_ => DrawKind(style, asksForTheLimit))];
    }

    /// <summary>The jobs of a session that starts at time 0.</summary>
    public IEnumerable<ClusterJob> Session()
    {
        var kind = _kinds[_random.Next(_kinds.Length)];

        // Failures come in runs: what fails once tends to fail again.
        var failing = _random.NextDouble() < kind.FailingPart;
        var arrival = 0.0;
        do
        {
            var usual = kind.Length * Math.Exp(kind.Spread * _random.NextGaussian());
            var length = failing ? LogUniform(_random, 0.3, 5) : usual;
            var ran = Math.Min(length, kind.Estimate);
            yield return new ClusterJob(_name, arrival, ran, kind.Estimate, kind.Size, kind.Shape);
            arrival -= _thinkingTime * Math.Log(1 - _random.NextDouble());
            if (_random.Next(3) == 0)
                failing = _random.NextDouble() < kind.FailingPart;
        }
        while (_random.NextDouble() > 1 / _sessionJobs);
    }

    private Kind DrawKind(ClusterStyle style, bool asksForTheLimit)
    {
        var doublings = Math.Pow(_random.NextDouble(), style.Skew) * (style.Doublings + 0.3);
        var isRound = _random.Next(4) > 0;
        var size = Math.Min(Math.Pow(2, (isRound ? Math.Floor(doublings) : doublings) - style.Doublings), 1);

        var isQuick = _random.NextDouble() < style.QuickPart;
        var length = isQuick ? LogUniform(_random, 0.5, 10) : LogUniform(_random, 8, style.TimeLimit);
        var wanted = length * LogUniform(_random, 1.1, isQuick ? 20 : 5);
        var rounded = RoundMinutes.FirstOrDefault(minutes => minutes >= wanted, style.TimeLimit);
        var estimate = asksForTheLimit ? style.TimeLimit : Math.Min(rounded, style.TimeLimit);

        var dominant = _random.Next(style.Pools);
        var shape = Enumerable.Range(0, style.Pools)
            .Select(pool => pool == dominant ? 1 : _random.NextDouble())
            .ToArray();
        var spread = LogUniform(_random, 0.1, 1.5);
        var failingPart = LogUniform(_random, 0.02, 0.5);
        return new Kind(length, spread, estimate, size * style.Largest, shape, failingPart);
    }

    /// <param name="Spread">The standard deviation of the logarithm of its lengths.</param>
    private sealed record Kind(
        double Length, double Spread, double Estimate, double Size, double[] Shape, double FailingPart);
}
