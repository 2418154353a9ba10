using FairTS.Scheduling;
using FairTS.Scheduling.Model;
using FairTS.Workloads;

namespace FairTS.Learning;

/// <summary>The objective on the validation episodes, and the figures behind it.</summary>
internal sealed record ValidationScore(
    double Objective, double MeanSlowdown, double MeanWait, long LongestWait, double ServiceFairness);

/// <summary>Episodes to learn from, and others that only choose the best model.</summary>
/// <param name="Sample">The training episode of a seed. It may be called from several threads.</param>
/// <param name="MixesSites">
/// The episodes are of unlike sites, so their results are compared as ratios, not added up.
/// </param>
internal sealed record TrainingData(
    Func<long, Episode> Sample, IReadOnlyList<Episode> Validation, bool MixesSites = false)
{
    public const int MinTasks = 100;

    private const double ValidationPart = 0.2;
    private const int ValidationTasks = 20_000;
    private const int ShortestEpisode = 300;
    private const int LongestEpisode = 20_000;

    /// <summary>
    /// An episode brings about this many times the tasks that fill the site, so that they compete.
    /// </summary>
    private const int SiteFillings = 8;

    /// <summary>
    /// A window is replayed up to this factor faster or slower, so that a short trace is not
    /// learned by heart.
    /// </summary>
    private const double PaceJitter = 1.2;

    /// <summary>
    /// Trains on windows of the first four fifths of a trace, and validates on the rest.
    /// </summary>
    /// <exception cref="BadInputException">Too few tasks fit the site.</exception>
    public static TrainingData FromTrace(IEnumerable<TaskSpec> trace, Capacity capacity, Guards guards)
    {
        var tasks = Runnable(trace, capacity, guards, out var episodeLength);
        var mostValidating = Math.Max(ValidationTasks, episodeLength);
        var split = tasks.Count - Math.Min((int)(ValidationPart * tasks.Count), mostValidating);
        var training = tasks[..split];
        var site = new Episode(capacity, guards, training[^Math.Min(split, ValidationTasks)..]);
        site = site with { Memory = site.MemoryAfter() };
        return new TrainingData(
            seed => site with { Tasks = Repaced(Window(training, episodeLength, seed), seed) },
            [site with { Tasks = tasks[split..] }]);
    }

    /// <summary>Trains and validates on freshly generated episodes.</summary>
    /// <exception cref="BadInputException">Too few tasks fit the site.</exception>
    public static TrainingData FromScenario(
        Scenario scenario,
        Capacity capacity,
        Guards guards,
        long seed,
        Func<List<TaskSpec>, List<TaskSpec>>? reshape = null)
    {
        var perEpisode = Math.Max(scenario.Episode(seed).Count, 1);
        List<TaskSpec> Generate(int tasks, long from)
        {
            var episodes = Math.Max(1, (tasks + perEpisode / 2) / perEpisode);
            var generated = (scenario with { Episodes = episodes }).Generate(from);
            return reshape?.Invoke(generated) ?? generated;
        }

        var unseen = Generate(ValidationTasks, SeededRandom.Derive(seed, -1));
        var validation = Runnable(unseen, capacity, guards, out var episodeLength);
        var site = new Episode(capacity, guards, validation);
        var memory = site.MemoryAfter();
        List<TaskSpec> Sample(long from) => Window(Generate(episodeLength, from), 2 * episodeLength, from);
        return new TrainingData(sample => site with { Tasks = Sample(sample), Memory = memory }, [site]);
    }

    /// <summary>
    /// How a policy does on the validation episodes; over unlike sites, by geometric means.
    /// </summary>
    public ValidationScore Validate(IPolicy policy, Objective objective)
    {
        var runs = Validation.Select(episode =>
        {
            var result = episode.Run(policy);
            return (Objective: objective.Of(episode, result), result.Figures);
        }).ToList();
        double Mean(IEnumerable<double> values) => MixesSites ? Math.Exp(values.Average(Math.Log)) : values.Average();
        return new ValidationScore(
            Mean(runs.Select(run => run.Objective)),
            Mean(runs.Select(run => run.Figures.MeanSlowdown)),
            runs.Average(run => run.Figures.MeanWait),
            runs.Max(run => run.Figures.LongestWait),
            runs.Average(run => run.Figures.ServiceFairness));
    }

    private static List<TaskSpec> Runnable(
        IEnumerable<TaskSpec> tasks, Capacity capacity, Guards guards, out int episodeLength)
    {
        var layout = new Layout(capacity, guards.TenantCap);
        var runnable = new List<TaskSpec>();
        var shares = 0.0;
        foreach (var task in tasks.OrderBy(task => task.Arrival))
        {
            var need = layout.Resolve(task, out var shortfall);
            if ((shortfall ?? task.Problem()) is not null)
                continue;
            runnable.Add(task);
            shares += need.PoolShare;
        }

        if (runnable.Count < MinTasks)
            throw new BadInputException(
                $"only {runnable.Count} tasks fit the site, "
                + $"too few to split into training and validation: it takes {MinTasks}");
        episodeLength = (int)Math.Clamp(SiteFillings * runnable.Count / shares, ShortestEpisode, LongestEpisode);
        return runnable;
    }

    private static List<TaskSpec> Window(List<TaskSpec> tasks, int length, long seed) =>
        tasks.Count <= length ? tasks : tasks.Slice(new SeededRandom(seed).Next(tasks.Count - length + 1), length);

    private static List<TaskSpec> Repaced(List<TaskSpec> tasks, long seed)
    {
        var random = new SeededRandom(~seed);
        var pace = random.Next(2) == 0 ? 1 : Math.Pow(PaceJitter, 2 * random.NextDouble() - 1);
        long ArrivalOf(TaskSpec task) => (long)((task.Arrival - tasks[0].Arrival) * pace);
        return tasks.ConvertAll(task => task with { Arrival = Math.Min(ArrivalOf(task), TaskSpec.MaxArrival) });
    }
}
