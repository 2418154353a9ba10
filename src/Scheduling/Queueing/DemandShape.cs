using FairTS.Scheduling.Model;

namespace FairTS.Scheduling.Queueing;

/// <summary>
/// A sort key that brings like demands together on any number of pools: the place of which a task
/// needs most and roughly how much, then the same of the next few, then their finer digits.
/// Those are interleaved, so that neighbours are alike in every place and not only in the first.
/// </summary>
internal static class DemandShape
{
    private const int MainPlaces = 4;
    private const int PlaceBits = 6;

    /// <summary>Quarters of an octave, over sixteen octaves.</summary>
    private const int RoughBits = 6;
    private const int FineBits = 4;

    public static ulong Of(in Need need, Layout layout)
    {
        var rough = 0UL;
        var fine = 0UL;
        var left = need.Places;
        for (var rank = 0; rank < MainPlaces; rank++)
        {
            rough <<= PlaceBits + RoughBits;
            fine <<= 1;
            if (left.IsEmpty)
                continue;
            var (place, level) = Largest(need, left, layout);
            left = left.Without(Places.Only(place));
            rough |= (uint)(place << RoughBits | level >> FineBits);
            fine |= FineDigitsApart(level);
        }

        return rough << (MainPlaces * FineBits) | fine;
    }

    /// <summary>With room between them for those of the other places.</summary>
    private static ulong FineDigitsApart(int level)
    {
        var apart = 0UL;
        for (var digit = 0; digit < FineBits; digit++)
            apart |= (ulong)(level >> digit & 1) << (digit * MainPlaces);
        return apart;
    }

    private static (int Place, int Level) Largest(in Need need, Places among, Layout layout)
    {
        var largest = (Place: 0, Level: -1);
        foreach (var place in among)
        {
            var level = Level(layout.Fraction(place, need.Amounts[place]));
            if (level > largest.Level)
                largest = (place, level);
        }

        return largest;
    }

    /// <summary>
    /// A float's exponent and first six digits are a logarithm in 64ths of an octave.
    /// </summary>
    private static int Level(double fraction)
    {
        const int highest = (1 << (RoughBits + FineBits)) - 1;
        const int levelOfOne = 127 << 6;
        var level = BitConverter.SingleToInt32Bits((float)fraction) >> 17;
        return Math.Clamp(level - levelOfOne + highest, 0, highest);
    }
}
