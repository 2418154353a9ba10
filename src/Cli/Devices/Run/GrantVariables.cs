using System.Collections;
using System.Globalization;
using FairTS.Shared;

namespace FairTS.Cli;

/// <summary>Tells a command its grant through the environment.</summary>
internal static class GrantVariables
{
    private const string Granted = "FAIRTS_GRANTED";

    /// <summary>This process's variables and the grant's, as <c>NAME=value</c>. The grant of an enclosing run is left out.</summary>
    public static IEnumerable<string> EnvironmentFor(Grant grant)
    {
        var variables = Environment.GetEnvironmentVariables().Cast<DictionaryEntry>()
            .Where(variable => !((string)variable.Key).StartsWith(Granted, StringComparison.Ordinal))
            .ToDictionary(variable => (string)variable.Key, variable => (string?)variable.Value);
        var pools = grant.Amounts.OrderBy(pool => pool.Key, StringComparer.Ordinal).ToList();
        variables["FAIRTS_TASK_ID"] = grant.TaskId;
        variables["FAIRTS_MULTIPLE"] = grant.Multiple.ToString(CultureInfo.InvariantCulture);
        variables[Granted] = string.Join(',', pools.Select(pool => $"{pool.Key}={pool.Value}"));
        foreach (var (pool, amount) in pools)
            variables[$"{Granted}_{AsName(pool)}"] = amount;
        return variables.Select(variable => $"{variable.Key}={variable.Value}");
    }

    private static string AsName(string pool) =>
        string.Concat(pool.Select(letter => char.IsAsciiLetterOrDigit(letter) ? char.ToUpperInvariant(letter) : '_'));
}
