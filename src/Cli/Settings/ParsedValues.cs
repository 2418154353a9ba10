using System.CommandLine;
using FairTS.Scheduling;

namespace FairTS.Cli;

internal static class ParsedValues
{
    /// <summary>
    /// Converts a flag's text, as in <c>parsed.Get(budget, Durations.ParsePositive, fallback)</c>. An error names the flag.
    /// </summary>
    public static T Get<T>(this ParseResult parsed, Option<string> option, Func<string, T> parse, T fallback)
    {
        try
        {
            return parsed.GetValue(option) is { } text ? parse(text) : fallback;
        }
        catch (BadInputException failure)
        {
            throw new BadInputException($"{option.Name}: {failure.Message}", failure);
        }
    }
}
