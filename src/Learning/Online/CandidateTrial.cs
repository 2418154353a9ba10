using FairTS.Scheduling;

namespace FairTS.Learning;

/// <summary>Two policies' mean slowdowns on the same arrivals, and whether the candidate is clearly the better.</summary>
internal sealed record CandidateTrial(double Active, double Candidate, bool IsSteady)
{
    private const int Blocks = 10;
    private const double LeastGain = 0.02;

    /// <summary>Student's t for a one-sided 2.5% with nine degrees of freedom.</summary>
    private const double LeastT = 2.26;

    public bool CandidateLeads => Candidate < (1 - LeastGain) * Active;

    /// <summary>It must lower the mean by 2%, and do so steadily over ten stretches of the arrivals, not by one lucky burst.</summary>
    public bool CandidateWins => CandidateLeads && IsSteady;

    public static CandidateTrial Run(Episode arrivals, IPolicy active, IPolicy candidate)
    {
        var (before, after) = (Slowdowns(arrivals.Run(active)), Slowdowns(arrivals.Run(candidate)));
        if (before.Length < Blocks)
            return new CandidateTrial(before.DefaultIfEmpty().Average(), after.DefaultIfEmpty().Average(), false);

        var gains = Enumerable.Range(0, Blocks)
            .Select(block => (block * before.Length / Blocks)..((block + 1) * before.Length / Blocks))
            .Select(block => Math.Log(before[block].Average() / after[block].Average()))
            .ToList();
        var mean = gains.Average();
        var error = Math.Sqrt(gains.Sum(gain => (gain - mean) * (gain - mean)) / (Blocks - 1) / Blocks);
        return new CandidateTrial(before.Average(), after.Average(), mean > LeastT * error);
    }

    private static double[] Slowdowns(SimulationResult result) =>
        [.. result.Tasks.Where(task => task.State == TaskState.Finished).Select(task => task.Slowdown)];
}
