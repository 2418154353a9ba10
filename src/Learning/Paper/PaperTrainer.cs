using System.Runtime.InteropServices;
using FairTS.Scheduling;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Model;
using FairTS.Scheduling.Paper;
using FairTS.Scheduling.Rules;
using static TorchSharp.torch;

namespace FairTS.Learning;

internal enum PaperRecipe
{
    /// <summary>
    /// Adam, a discount, and a baseline for each time step. docs/paper.md gives the reasons.
    /// </summary>
    Adapted,

    /// <summary>Algorithm 1 to the letter, with Table I's learning rate and no discount.</summary>
    Exact,
}

/// <summary>
/// The paper's Algorithm 1: REINFORCE over several episodes of one task set, with their mean return
/// as the baseline.
/// </summary>
internal sealed class PaperTrainer : ITrainer
{
    private const int ExactEpisodes = 20;
    private const double ExactLearningRate = 1e-5;
    private const int AdaptedEpisodes = 4;
    private const double AdaptedLearningRate = 0.003;

    /// <summary>
    /// The discount looks this many of the tasks' mean stays ahead, so that it suits any unit of
    /// time.
    /// </summary>
    private const double StaysAhead = 2;

    private readonly TrainingData _data;
    private readonly TrainingSettings _settings;
    private readonly bool _exact;
    private readonly PaperShape _shape;
    private readonly TorchNetwork _network;
    private readonly Trajectory[] _trajectories;

    /// <exception cref="BadInputException">
    /// The model to resume is not a usable model of this kind.
    /// </exception>
    public PaperTrainer(
        TrainingData data,
        TrainingSettings settings,
        int slots = Slots.DefaultCount,
        PaperRecipe recipe = PaperRecipe.Adapted)
    {
        if (settings.Resume is { Kind: not PaperPolicy.Kind } other)
            throw new BadInputException(
                $"the model to resume is of kind {Names.Quote(other.Kind)}, not '{PaperPolicy.Kind}'");
        _data = data;
        _settings = settings;
        _exact = recipe == PaperRecipe.Exact;
        var pools = data.Validation.Max(episode => episode.Capacity.Pools.Count);
        _shape = settings.Resume is { } resumed
            ? PaperPolicy.From(resumed).Shape
            : new PaperShape { Pools = Math.Max(1, pools), Slots = slots };
        var weights = settings.Resume?.Weights ?? TorchNetwork.InitialWeights(_shape.Layers, settings.Seed);
        _network = new TorchNetwork(_shape.Layers, weights, adam: !_exact);
        var episodes = _exact ? ExactEpisodes : AdaptedEpisodes;
        _trajectories = [.. Enumerable.Range(0, episodes).Select(_ => new Trajectory(keepsForcedPasses: _exact))];
    }

    public ModelFile Model => new()
    {
        Kind = PaperPolicy.Kind,
        Name = _settings.Name,
        FeatureVersion = PaperPolicy.FeatureVersion,
        Architecture = _shape.ToArchitecture(),
        Weights = _network.Weights,
    };

    public double Iterate(long seed, double progress)
    {
        var policy = PaperPolicy.From(Model);
        var episode = _data.Sample(seed);
        var results = new SimulationResult[_trajectories.Length];
        Parallel.For(0, results.Length, new ParallelOptions { MaxDegreeOfParallelism = _settings.Threads }, index =>
            results[index] = _trajectories[index].Play(policy, episode, SeededRandom.Derive(seed, index)));

        if (_exact)
            Ascend(ExactAdvantages(results), ExactLearningRate);
        else
            Ascend(AdaptedAdvantages(results), AdaptedLearningRate * (1 - progress));
        return results.Average(result => result.Figures.Objective(_settings.Beta));
    }

    public void Dispose() => _network.Dispose();

    /// <summary>
    /// Compares the episodes' returns at their t-th decisions, for as long as the shortest episode
    /// lasts.
    /// </summary>
    private float[][] ExactAdvantages(SimulationResult[] results)
    {
        var shortest = _trajectories.Min(trajectory => trajectory.Decisions.Count);
        var returns = results.Zip(_trajectories, (result, trajectory) =>
        {
            var run = new Returns(result.Tasks, _settings.Beta, discount: 1);
            return trajectory.Decisions.Take(shortest).Select(decision => run.From(decision.Step)).ToArray();
        }).ToArray();
        var baseline = Enumerable.Range(0, shortest).Select(t => returns.Average(run => run[t])).ToArray();
        return [.. returns.Select(run => run.Zip(baseline, (own, mean) => (float)(own - mean)).ToArray())];
    }

    /// <summary>
    /// Compares the episodes' returns from the same time step, when they have had the same
    /// arrivals.
    /// </summary>
    private float[][] AdaptedAdvantages(SimulationResult[] results)
    {
        var stay = results.SelectMany(result => result.Tasks).Where(task => task.HasStarted)
            .Select(task => (double)(task.Finish - task.Arrival)).DefaultIfEmpty(1).Average();
        var discount = 1 - 1 / (StaysAhead * stay);
        var returns = Array.ConvertAll(results, result => new Returns(result.Tasks, _settings.Beta, discount));
        double Advantage(Returns own, long step) => own.From(step) - returns.Average(run => run.From(step));
        var advantages = _trajectories
            .Zip(returns, (trajectory, own) => trajectory.Decisions.ConvertAll(made => Advantage(own, made.Step)))
            .ToArray();

        // Early returns are far larger than late ones, and Adam would remember their size for a
        // thousand iterations.
        var size = Math.Sqrt(advantages.Sum(run => run.Sum(advantage => advantage * advantage))) + 1e-9;
        return [.. advantages.Select(run => run.Select(advantage => (float)(advantage / size)).ToArray())];
    }

    /// <summary>
    /// One step up the sum of log pi(state, action) * advantage, over each episode's first
    /// decisions.
    /// </summary>
    private void Ascend(float[][] advantages, double learningRate)
    {
        var actions = _trajectories.Zip(advantages).SelectMany(run => run.First.Decisions.Take(run.Second.Length))
            .Select(decision => (long)decision.Action).ToArray();
        if (actions.Length == 0)
            return;

        using var scope = NewDisposeScope();
        var states = empty(actions.Length, _shape.Inputs);
        var unfilled = MemoryMarshal.Cast<byte, float>(states.bytes);
        foreach (var (trajectory, run) in _trajectories.Zip(advantages))
        {
            trajectory.States[..(run.Length * _shape.Inputs)].CopyTo(unfilled);
            unfilled = unfilled[(run.Length * _shape.Inputs)..];
        }

        var logOdds = _network.Forward(states).log_softmax(1).gather(1, tensor(actions).unsqueeze(1)).squeeze(1);
        _network.Descend(-(logOdds * tensor(advantages.SelectMany(run => run).ToArray())).sum(), learningRate);
    }
}
