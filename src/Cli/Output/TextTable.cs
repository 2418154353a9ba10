using System.Globalization;

namespace FairTS.Cli;

/// <summary>Aligned columns as kubectl prints them, so that grep and awk work on them.</summary>
internal sealed class TextTable(params string[] headings)
{
    private const int Gap = 3;

    private readonly List<string[]> _rows =
        headings.Length == 0 ? [] : [[.. headings.Select(heading => heading.ToUpperInvariant().Replace(' ', '-'))]];

    /// <summary>Adds a row. Doubles are rounded, null shows as a dash, and text is made harmless.</summary>
    public TextTable Add(params object?[] cells)
    {
        _rows.Add([.. cells.Select(cell => cell switch
        {
            null => "-",
            double number => Terminal.Number(number),
            _ => Terminal.Harmless(Convert.ToString(cell, CultureInfo.InvariantCulture)!),
        })]);
        return this;
    }

    public void Print() => Console.Out.Write(ToString());

    public override string ToString()
    {
        var widths = new int[_rows.Count == 0 ? 0 : _rows.Max(row => row.Length)];
        foreach (var row in _rows)
        {
            for (var column = 0; column < row.Length - 1; column++)
                widths[column] = Math.Max(widths[column], row[column].Length + Gap);
        }

        return string.Concat(
            _rows.Select(row => string.Concat(row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd() + "\n"));
    }
}
