using System.Runtime.InteropServices;
using FairTS.Scheduling;
using FairTS.Scheduling.Model;

namespace FairTS.Learning;

/// <summary>
/// Credits each choice by comparing rollouts of the same arrivals task by task, which cancels most
/// of the luck in a return. A choice answers in full for the tasks that were waiting, less and less
/// for later arrivals, and not at all for those that had started.
/// </summary>
internal static class Advantages
{
    /// <summary>How far episodes are scaled to one size: 0 not at all, 1 in full.</summary>
    private const double Evening = 0.8;

    private const double PartOfLongestWait = 0.7;

    /// <returns>The mean objective of the rollouts.</returns>
    public static double Assign(Episode episode, ReadOnlySpan<Rollout> rollouts, Objective objective, bool mixesSites)
    {
        var costs = new double[rollouts.Length][];
        var sums = new double[episode.Tasks.Count];
        for (var r = 0; r < costs.Length; r++)
        {
            costs[r] = objective.Costs(episode, rollouts[r].Tasks);
            for (var i = 0; i < sums.Length; i++)
                sums[i] += costs[r][i];
        }

        var weights = Weights(episode, sums, mixesSites);
        var horizon = Horizon(episode);
        var fades = new double[sums.Length];
        for (var i = 0; i + 1 < fades.Length; i++)
            fades[i] = Math.Exp((episode.Tasks[i].Arrival - episode.Tasks[i + 1].Arrival) / horizon);

        for (var r = 0; r < costs.Length; r++)
        {
            // Each task's gain over the mean of the other rollouts.
            var gains = costs[r];
            for (var i = 0; i < gains.Length; i++)
                gains[i] = weights[i] * ((sums[i] - gains[i]) / (costs.Length - 1) - gains[i]);
            Credit(rollouts[r], gains, fades, horizon);
        }

        // Evening episodes out in full would hide rare disasters, and not at all would let one
        // drown the batch.
        Rescale(rollouts, power: Evening);
        return sums.Sum() / Math.Max(rollouts.Length * rollouts[0].StartOrder.Count, 1);
    }

    /// <summary>
    /// Scales a batch to a root mean square of 1, so that the learning rate and the entropy bonus
    /// suit any workload.
    /// </summary>
    public static void Normalize(Rollout[] batch) => Rescale(batch, power: 1);

    private static void Rescale(ReadOnlySpan<Rollout> rollouts, double power)
    {
        var squares = 1e-6;
        var count = 1;
        foreach (var rollout in rollouts)
        {
            foreach (var choice in rollout.Choices.Made)
            {
                squares += (double)choice.Advantage * choice.Advantage;
                count++;
            }
        }

        var scale = (float)Math.Pow(squares / count, -power / 2);
        foreach (var rollout in rollouts)
        {
            foreach (ref var choice in CollectionsMarshal.AsSpan(rollout.Choices.Made))
                choice.Advantage *= scale;
        }
    }

    /// <summary>
    /// Among unlike sites a cost counts relative to its episode's mean, and under fair-share to its
    /// tenant's total, so that a flood of tasks buys a tenant no more of the policy's care.
    /// </summary>
    private static double[] Weights(Episode episode, double[] costs, bool mixesSites)
    {
        if (!mixesSites)
            return [.. costs.Select(_ => 1.0)];
        string GroupOf(TaskSpec task) => episode.Guards.FairShare ? task.Tenant : "";
        var totals = episode.Tasks.Zip(costs)
            .AggregateBy(pair => GroupOf(pair.First), 1e-9, (total, pair) => total + pair.Second)
            .ToDictionary();
        return [.. episode.Tasks.Select(task => costs.Length / (totals.Count * totals[GroupOf(task)]))];
    }

    /// <summary>
    /// How long a choice matters: half the length of the tasks that hold most of the site, plus the
    /// time until the manners or max-wait force a task that it holds.
    /// </summary>
    private static double Horizon(Episode episode)
    {
        var layout = new Layout(episode.Capacity);
        var work = 1e-9;
        var weighted = 0.0;
        foreach (var task in episode.Tasks)
        {
            var steps = layout.Resolve(task, out var shortfall).PoolShare * task.Length;
            if (shortfall is not null)
                continue;
            work += steps;
            weighted += steps * task.Length;
        }

        var length = weighted / work;
        var untilDue = PartOfLongestWait * Math.Min(episode.Memory.LongestWait, 4 * length);
        var untilOverdue = Math.Min(episode.Guards.MaxWait ?? 0, 4 * length);
        return Math.Max(1, length / 2 + untilDue + untilOverdue);
    }

    private static void Credit(Rollout rollout, double[] gains, double[] fades, double horizon)
    {
        var coming = new double[gains.Length + 1];
        for (var i = gains.Length - 1; i >= 0; i--)
            coming[i] = gains[i] + fades[i] * coming[i + 1];

        var waiting = 0.0;
        var arrived = 0;
        var started = 0;
        var choices = CollectionsMarshal.AsSpan(rollout.Choices.Made);
        for (var c = 0; c < choices.Length; c++)
        {
            var time = rollout.Times[c];
            while (arrived < time.Arrived)
                waiting += gains[arrived++];
            while (started < time.Started)
                waiting -= gains[rollout.StartOrder[started++]];
            var fade = arrived < gains.Length ? Math.Exp((time.Step - rollout.Tasks[arrived].Arrival) / horizon) : 0;
            choices[c].Advantage = (float)(waiting + fade * coming[arrived]);
        }
    }
}
