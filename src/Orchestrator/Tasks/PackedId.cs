using System.Buffers;
using System.Runtime.CompilerServices;
using System.Text;

namespace FairTS.Orchestrator.Tasks;

/// <summary>
/// A task's id as a value, like <see cref="PackedSpec"/>. Only a long or non-ASCII one stays an object.
/// </summary>
internal readonly struct PackedId : IEquatable<PackedId>
{
    /// <summary>Enough for a UUID.</summary>
    private const int MaxLetters = 39;

    private readonly string? _unpacked;
    private readonly Letters _letters;
    private readonly byte _length;

    public PackedId(string id)
    {
        if (Ascii.FromUtf16(id, _letters, out var length) == OperationStatus.Done)
            _length = (byte)length;
        else
            _unpacked = id;
    }

    public string Unpack() => _unpacked ?? Encoding.ASCII.GetString(_letters[.._length]);

    public bool Equals(PackedId other) =>
        _unpacked == other._unpacked && _letters[.._length].SequenceEqual(other._letters[..other._length]);

    public override bool Equals(object? obj) => obj is PackedId other && Equals(other);

    public override int GetHashCode()
    {
        var hash = default(HashCode);
        hash.Add(_unpacked);
        hash.AddBytes(_letters[.._length]);
        return hash.ToHashCode();
    }

    [InlineArray(MaxLetters)]
    private struct Letters
    {
        private byte _first;
    }
}
