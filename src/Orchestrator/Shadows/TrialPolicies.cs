using FairTS.Orchestrator.Model;
using FairTS.Scheduling;
using FairTS.V1;

namespace FairTS.Orchestrator.Shadows;

/// <summary>The policies of a set of shadows or of a replay.</summary>
internal static class TrialPolicies
{
    public const int Most = 8;

    /// <param name="program">Gives the policy of a connected program's name.</param>
    /// <exception cref="BadInputException">
    /// There are too many, or one is unknown or unusable.
    /// </exception>
    public static IReadOnlyList<IPolicy> Load(
        IReadOnlyCollection<TrialPolicy> requested, Func<string, IPolicy> program)
    {
        CheckCount(requested.Count);
        return [.. requested.Select(choice => choice.PolicyCase switch
        {
            TrialPolicy.PolicyOneofCase.Name when ProgramNames.IsProgram(choice.Name) =>
                program(choice.Name),
            TrialPolicy.PolicyOneofCase.Name => new PolicyChoice(choice.Name).Load(),
            TrialPolicy.PolicyOneofCase.Model =>
                new PolicyChoice("model", choice.Model.ToByteArray()).Load(),
            _ => throw new BadInputException("each policy needs a name or a model"),
        })];
    }

    /// <summary>
    /// Numbers a name that repeats, as two trainings of one model often share theirs.
    /// </summary>
    /// <exception cref="BadInputException">There are too many.</exception>
    public static IReadOnlyList<(string Name, IPolicy Policy)> Named(
        IReadOnlyList<IPolicy> policies)
    {
        CheckCount(policies.Count);
        var taken = new HashSet<string>();
        string FreeLabel(string name) => Enumerable.Range(1, Most)
            .Select(copy => copy == 1 ? name : $"{name}#{copy}")
            .First(taken.Add);
        return [.. policies.Select(policy => (FreeLabel(policy.Name), policy))];
    }

    private static void CheckCount(int count)
    {
        if (count > Most)
            throw new BadInputException(
                $"at most {Most} policies can be tried at once, not {count}");
    }
}
