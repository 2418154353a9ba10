using System.IO.Compression;

namespace FairTS.Workloads;

/// <summary>Opens a user's file, gzipped or not.</summary>
internal static class InputBytes
{
    private const long LargeFile = 16 << 20;

    // Without this switch a cut-off gzip reads as a shorter file.
    static InputBytes() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static PeekedStream Open(string path, InputLimits limits)
    {
        var file = OpenFile(path);
        try
        {
            if (file.CanSeek && file.Length > 0)
                RefuseEarly(path, limits);
            return Unpacked(file, path, limits);
        }
        catch (Exception failure)
        {
            file.Dispose();
            if (IsDamage(failure))
                throw Damaged(path, failure);
            throw;
        }
    }

    public static bool IsDamage(Exception failure) => failure is InvalidDataException or IOException;

    public static BadInputException Damaged(string path, Exception failure) => new(
        failure is InvalidDataException ? $"{path} is a gzip file that is cut off or damaged" : $"cannot read {path}: {failure.Message}",
        failure);

    public static FileStream OpenFile(string path)
    {
        try
        {
            return new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var cause = Directory.Exists(path) ? "it is a folder"
                : failure is FileNotFoundException or DirectoryNotFoundException or ArgumentException ? "there is no such file"
                : failure is UnauthorizedAccessException ? "permission denied" : failure.Message;
            throw new BadInputException($"cannot read '{path}': {cause}", failure);
        }
    }

    private static bool IsGzip(ReadOnlySpan<byte> head) => head is [0x1F, 0x8B, ..];

    private static PeekedStream Unpacked(FileStream file, string path, InputLimits limits)
    {
        var raw = new PeekedStream(file, path, limits.UnpackedBytes);
        return IsGzip(raw.Head) ? new PeekedStream(new GZipStream(raw, CompressionMode.Decompress), path, limits.UnpackedBytes) : raw;
    }

    /// <summary>Counting is far quicker than parsing, so a file past a limit is refused before its rows fill the memory.</summary>
    private static void RefuseEarly(string path, InputLimits limits)
    {
        using var file = OpenFile(path);
        Span<byte> magic = stackalloc byte[2];
        RandomAccess.Read(file.SafeFileHandle, magic, 0);
        if (file.Length < LargeFile && !IsGzip(magic))
            return;

        using var bytes = Unpacked(file, path, limits);
        var buffer = new byte[1 << 16];
        long lines = 0;
        int count;
        while ((count = bytes.Read(buffer)) > 0)
        {
            var feeds = buffer.AsSpan(0, count).Count((byte)'\n');
            if (feeds == 0 && count == buffer.Length && !buffer.Contains((byte)'\r'))
                return; // The line reader refuses this at once, and can name the line.
            if ((lines += feeds) > limits.Lines)
                throw limits.TooManyLines(path);
        }
    }
}
