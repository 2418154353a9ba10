using System.Runtime.InteropServices;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Learned;
using FairTS.Scheduling.Model;
using TorchSharp;

namespace FairTS.Learning;

/// <summary>
/// Trains the candidate scorer by PPO without a critic: each episode is played several times, and
/// the plays are each other's baseline.
/// </summary>
internal sealed class LearnedTrainer : ITrainer
{
    private const int Hidden = 32;
    private const int PlaysPerEpisode = 4;
    private const int TasksPerIteration = 3000;
    private const int MostEpisodes = 16;
    private const int Minibatches = 2;
    private const double LearningRate = 0.005;
    private const double EntropyBonus = 0.01;
    private const float Clip = 0.2f;
    private const float LargestRatio = 3;

    // The weight of a teacher's choices against the rewards. It falls over the first half of a run.
    private const double FirstTeaching = 0.5;
    private const double LastTeaching = 0.2;

    /// <summary>About this last part of the iterations makes the model.</summary>
    private const float AveragedPart = 0.12f;

    /// <summary>
    /// Scaling all scores changes no decision, and makes a model that has grown certain explore
    /// again.
    /// </summary>
    private const float ResumedScoreScale = 0.6f;
    private const double ResumedLearningRate = 0.002;

    /// <summary>So few weights must each move far.</summary>
    private const double DeadlinesLearningRate = 0.03;

    private readonly TrainingData _data;
    private readonly TrainingSettings _settings;
    private readonly ScorerShape _shape;
    private readonly TorchNetwork _network;
    private readonly Rollout[] _rollouts;
    private readonly float[] _averageWeights;
    private int _iterations;

    public LearnedTrainer(TrainingData data, TrainingSettings settings)
    {
        _data = data;
        _settings = settings;
        _shape = settings.Resume is null
            ? new ScorerShape(Hidden, SlowMultiples: false)
            : ScorerShape.Of(settings.Resume);
        _shape = _shape with
        {
            SlowMultiples = _shape.SlowMultiples || settings.Beta > 0,
            BoundsWaits = settings.PricesWaits && _shape.FeatureVersion == Features.Version,
        };
        _network = new TorchNetwork(_shape.Sizes, StartingWeights())
        {
            Unfrozen = settings.DeadlinesOnly ? OptionalWeights() : null,
        };
        _averageWeights = _network.Weights;
        var episodes = data.MixesSites
            ? MostEpisodes
            : Math.Clamp(TasksPerIteration / Math.Max(data.Sample(0).Tasks.Count, 1), 2, MostEpisodes);
        _rollouts = [.. Enumerable.Range(0, episodes * PlaysPerEpisode).Select(_ => new Rollout(_shape))];
    }

    public ModelFile Model => _shape.ToModel(_settings.Name, [.. _averageWeights]);

    private double FirstLearningRate => _settings switch
    {
        { DeadlinesOnly: true } => DeadlinesLearningRate,
        { Resume: null } => LearningRate,
        _ => ResumedLearningRate,
    };

    public double Iterate(long seed, double progress)
    {
        var network = new Network(_shape.Sizes, _network.Weights);
        var objectives = new double[_rollouts.Length / PlaysPerEpisode];
        Parallel.For(0, objectives.Length, new ParallelOptions { MaxDegreeOfParallelism = _settings.Threads }, index =>
        {
            var episodeSeed = SeededRandom.Derive(seed, index);
            var episode = _data.Sample(episodeSeed);
            var plays = _rollouts.AsSpan(index * PlaysPerEpisode, PlaysPerEpisode);
            for (var play = 0; play < plays.Length; play++)
                plays[play].Play(episode, network, SeededRandom.Derive(episodeSeed, play));
            objectives[index] = Advantages.Assign(episode, plays, _settings.Objective, _data.MixesSites);
        });
        Advantages.Normalize(_rollouts);

        // Exploration ends before the run does, so that the last steps tune the policy that will be
        // served.
        var rate = FirstLearningRate * (1 - 0.97 * progress);
        var bonus = (float)(EntropyBonus * Math.Max(0, 1 - 1.3 * progress));
        var teaching = (float)(FirstTeaching * Math.Pow(LastTeaching / FirstTeaching, Math.Min(2 * progress, 1)));
        foreach (var batch in _rollouts.Select(rollout => rollout.Choices).Chunk(_rollouts.Length / Minibatches))
            Learn(batch, rate, bonus, teaching);
        Average(_network.Weights);
        return objectives.Average();
    }

    public void Dispose() => _network.Dispose();

    /// <summary>
    /// Replaces a choice's scores by the slopes of PPO's clipped loss, less the entropy bonus, plus
    /// a teacher's cross-entropy.
    /// </summary>
    private static void TurnIntoSlopes(Span<float> scores, Choice choice, float bonus, float teaching)
    {
        static float Log(float probability) => MathF.Log(probability + 1e-12f);

        var wait = Choices.Softmax(scores, choice.MayWait);
        var ratio = (choice.Chosen < 0 ? wait : scores[choice.Chosen]) / choice.Probability;
        var clipped = choice.Advantage > 0 ? ratio > 1 + Clip : ratio < 1 - Clip;
        var pull = clipped ? 0 : choice.Advantage * Math.Min(ratio, LargestRatio);
        var entropy = -wait * Log(wait);
        foreach (var probability in scores)
            entropy -= probability * Log(probability);
        for (var i = 0; i < scores.Length; i++)
        {
            var probability = scores[i];
            scores[i] = pull * (probability - (i == choice.Chosen ? 1 : 0));
            scores[i] += bonus * probability * (Log(probability) + entropy);
            if (choice.Taught is { } taught)
                scores[i] += teaching * (probability - (i == taught ? 1 : 0));
        }
    }

    /// <summary>Each step is noisy, so the model is the mean of the latest ones.</summary>
    private void Average(float[] weights)
    {
        var rate = 1 / (1 + AveragedPart * _iterations++);
        for (var i = 0; i < weights.Length; i++)
            _averageWeights[i] += rate * (weights[i] - _averageWeights[i]);
    }

    private float[] StartingWeights()
    {
        if (_settings.Resume is not { } model)
            return FreshWeights();
        var lastLayer = model.Weights.Length - _shape.Hidden - 1;
        return [.. model.Weights.Select((weight, index) => index < lastLayer ? weight : weight * ResumedScoreScale)];
    }

    /// <summary>
    /// A feature that training never sets gets no gradient, so its weights must start at 0.
    /// </summary>
    private float[] FreshWeights()
    {
        var weights = TorchNetwork.InitialWeights(_shape.Sizes, _settings.Seed);
        return [.. weights.Zip(OptionalWeights(), (weight, isOptional) => isOptional > 0 ? 0 : weight)];
    }

    /// <summary>1 for each weight of a feature of uploads and deadlines, and 0 for the rest.</summary>
    private float[] OptionalWeights()
    {
        var marks = new float[Network.WeightCount(_shape.Sizes)];
        for (var unit = 0; unit < _shape.Hidden; unit++)
            marks.AsSpan(unit * Features.Count, Features.Count)[Features.FirstOptional..].Fill(1);
        return marks;
    }

    /// <summary>
    /// Choices differ in their number of candidates, so the softmax is differentiated here and
    /// TorchSharp does the rest.
    /// </summary>
    private void Learn(Choices[] batch, double rate, float bonus, float teaching)
    {
        var count = batch.Sum(choices => choices.Made.Count);
        if (count == 0)
            return;

        using var scope = torch.NewDisposeScope();
        var rows = torch.empty(batch.Sum(choices => choices.RowCount), _shape.FeatureCount);
        var unfilled = MemoryMarshal.Cast<byte, float>(rows.bytes);
        foreach (var choices in batch)
        {
            choices.Rows.CopyTo(unfilled);
            unfilled = unfilled[choices.Rows.Count..];
        }

        var scores = _network.Forward(rows).view(-1);
        var slopes = scores.detach().clone();
        var remaining = MemoryMarshal.Cast<byte, float>(slopes.bytes);
        foreach (var choices in batch)
        {
            foreach (var choice in choices.Made)
                TurnIntoSlopes(remaining.Slice(choice.FirstRow, choice.Count), choice, bonus, teaching);
            remaining = remaining[choices.RowCount..];
        }

        using var choiceCount = count.ToScalar();
        _network.Descend(scores.dot(slopes).div(choiceCount), rate);
    }
}
