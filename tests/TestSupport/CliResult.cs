using System.Text.Json;

namespace FairTS.TestSupport;

public sealed record CliResult(int ExitCode, string Stdout, string Stderr)
{
    /// <summary>Fails the test, showing what the command printed, unless it exited with 0.</summary>
    public CliResult Succeeded() =>
        ExitCode == 0 ? this : throw new InvalidOperationException($"Exit code {ExitCode}\nstdout:\n{Stdout}\nstderr:\n{Stderr}");

    /// <summary>The stdout of a command that succeeded, as JSON.</summary>
    public JsonElement Json() => JsonElement.Parse(Succeeded().Stdout);
}
