using System.Buffers;
using FairTS.Scheduling.Inference;
using FairTS.Scheduling.Rules;

namespace FairTS.Scheduling.Paper;

/// <summary>
/// The FairTS paper's policy: two layers turn the state image into odds for each (slot, multiple)
/// and for void.
/// </summary>
internal sealed class PaperPolicy(string name, PaperShape shape, float[] weights) : IPolicy
{
    public const string Kind = "fairts";
    public const int FeatureVersion = 1;
    public const int Void = 0;

    private readonly Network _network = new(shape.Layers, weights);

    public string Name => name;

    public PaperShape Shape => shape;

    /// <exception cref="BadInputException">
    /// The model reads other features, or its weights do not fit its shape.
    /// </exception>
    public static PaperPolicy From(ModelFile model) => model.FeatureVersion == FeatureVersion
        ? new PaperPolicy(model.Name, PaperShape.Of(model), model.Weights)
        : throw new BadInputException(
            $"the model reads features of version {model.FeatureVersion}, "
            + $"and this fairts makes version {FeatureVersion}");

    public Decision Decide(SiteView site)
    {
        if (FirstChance(site) is var chance && chance > site.Now)
            return Decision.PassUntil(chance);
        var state = ArrayPool<float>.Shared.Rent(shape.Inputs);
        var action = Choose(site, state.AsSpan(0, shape.Inputs));
        ArrayPool<float>.Shared.Return(state);
        return Perform(site, action);
    }

    /// <summary>
    /// The first step in which some action is valid, if nothing arrives or ends. Until then the
    /// network has no say.
    /// </summary>
    public long FirstChance(SiteView site)
    {
        long? first = null;
        var task = site.Oldest;
        for (var slot = 0; slot < shape.Slots && task is not null; slot++, task = task.Next)
        {
            for (var multiple = 1; multiple <= shape.Multiples; multiple++)
            {
                if (site.EarliestStart(task, multiple) is not { } start)
                    break;
                var bookableAhead = Math.Max(0, shape.Window - task.Spec.Duration(multiple));
                first = Math.Min(first ?? long.MaxValue, start - bookableAhead);
                if (first <= site.Now)
                    return site.Now;
            }
        }

        return first ?? site.Now + 1;
    }

    /// <summary>
    /// Draws the site into <paramref name="state"/> and samples an action, in serving as in
    /// training.
    /// </summary>
    public int Choose(SiteView site, Span<float> state)
    {
        Span<float> odds = stackalloc float[shape.Actions];
        StateImage.Draw(site, shape, state);
        _network.Forward(state, odds);
        var highest = float.NegativeInfinity;
        var total = 0.0;
        foreach (var score in odds)
            highest = Math.Max(highest, score);
        foreach (ref var score in odds)
        {
            score = MathF.Exp(score - highest);
            total += score;
        }

        var left = site.NextRandom() * total;
        for (var action = odds.Length - 1; action > Void; action--)
        {
            left -= odds[action];
            if (left < 0)
                return action;
        }

        return Void;
    }

    /// <summary>A void or invalid action ends the step.</summary>
    public Decision Perform(SiteView site, int action) => action == Void
        ? Decision.PassUntil(site.Now + 1)
        : Slots.Book(
            site,
            task: Slots.TaskIn(site, (action - 1) / shape.Multiples),
            multiple: 1 + (action - 1) % shape.Multiples,
            shape.Window);
}
