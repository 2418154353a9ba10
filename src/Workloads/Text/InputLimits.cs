namespace FairTS.Workloads;

/// <summary>How large a user's file may be.</summary>
internal sealed record InputLimits(int LineLength, long Lines, long UnpackedBytes)
{
    public static InputLimits Trace { get; } = new(LineLength: 65_536, Lines: 10_000_000, UnpackedBytes: 2L << 30);

    public static InputLimits Yaml { get; } = new(LineLength: 65_536, Lines: 20_000, UnpackedBytes: 1L << 20);

    public BadInputException TooManyLines(string path) => new($"{path} has more than the limit of {Lines:N0} lines: split it");
}
