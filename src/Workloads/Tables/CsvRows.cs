using System.Text;

namespace FairTS.Workloads;

/// <summary>Splits lines into trimmed cells. Quotes work as in RFC 4180, but one in the middle of a cell is just a character.</summary>
internal sealed class CsvRows(TextFile file, char separator)
{
    public List<string> Cells { get; } = [];

    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; private set; }

    /// <summary>Splits one line on its own, to find out what kind of file it is from.</summary>
    public static List<string> Split(string line, char separator)
    {
        var cells = new List<string>();
        Split(line, separator, cells, () => null);
        return cells;
    }

    /// <summary>Moves to the next row that has any text.</summary>
    public bool Next()
    {
        while (file.ReadLine() is { } line)
        {
            (Line, var length) = (file.Line, line.Length);
            if (!Split(line, separator, Cells,
                () => file.ReadLine() is { } more && (length += more.Length + 1) <= file.MaxLineLength ? more : null))
                throw new BadInputException($"{file.Path}, line {Line}, column {Cells.Count + 1}: a quote opens here and is never closed");
            if (Cells.Exists(cell => !string.IsNullOrWhiteSpace(cell)))
                return true;
        }

        return false;
    }

    private static bool Split(string line, char separator, List<string> cells, Func<string?> nextLine)
    {
        cells.Clear();
        var rest = line.AsSpan();
        while (true)
        {
            var quoted = "";
            rest = rest.TrimStart(' ');
            if (rest is ['"', ..] && !TakeQuoted(ref rest, nextLine, out quoted))
                return false;
            var end = rest.IndexOf(separator);
            cells.Add(string.Concat(quoted, (end < 0 ? rest : rest[..end]).Trim()));
            if (end < 0)
                return true;
            rest = rest[(end + 1)..];
        }
    }

    private static bool TakeQuoted(ref ReadOnlySpan<char> rest, Func<string?> nextLine, out string quoted)
    {
        var text = new StringBuilder();
        quoted = "";
        rest = rest[1..];
        while (true)
        {
            var quote = rest.IndexOf('"');
            if (quote < 0)
            {
                if (nextLine() is not { } more)
                    return false;
                text.Append(rest).Append('\n');
                rest = more;
                continue;
            }

            text.Append(rest[..quote]);
            rest = rest[(quote + 1)..];
            if (rest is not ['"', ..])
                break;
            text.Append('"');
            rest = rest[1..];
        }

        quoted = text.ToString();
        return true;
    }
}
