using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Input;

/// <summary>
/// Finds the cells of one row without copying them. CSV libraries cannot split at runs of blanks, as NGSIM's text files
/// need, and let one stray quote swallow the rows after it; here a quote counts only at the start of a cell.
/// </summary>
internal sealed class RowScanner(char delimiter)
{
    /// <summary>The delimiter that stands for any run of spaces and tabs.</summary>
    public const char Blanks = ' ';

    /// <summary>The delimiter of a table with one column.</summary>
    public const char None = '\n';

    private readonly List<(int Start, int End, bool Quoted)> cells = [];

    public char Delimiter => delimiter;

    public int Count => cells.Count;

    /// <summary>How many lines the row takes: more than one where a quoted cell holds a line break.</summary>
    public int Lines { get; private set; }

    /// <summary>
    /// Whether a quote opens a cell and none closes it. The row is then split as if that quote were a letter.
    /// </summary>
    public bool HasOpenQuote { get; private set; }

    /// <summary>Scans the row that starts the text, and returns its length with its line break.</summary>
    public int Scan(ReadOnlySpan<char> text)
    {
        cells.Clear();
        Lines = 1;
        HasOpenQuote = false;
        char separator = delimiter;
        char otherSeparator = delimiter == Blanks ? '\t' : delimiter;
        int at = 0;
        while (true)
        {
            at = SkipPadding(text, at);
            int start = at;
            if (at == text.Length || text[at] != '"' || !TakeQuoted(text, ref at))
            {
                while (at < text.Length && !EndsCell(text[at], separator, otherSeparator))
                {
                    at++;
                }

                if (at > start || delimiter != Blanks)
                {
                    cells.Add((start, at, false));
                }
            }

            if (at == text.Length || text[at] is '\n' or '\r')
            {
                return Math.Min(text.Length, at + (text[at..].StartsWith("\r\n") ? 2 : 1));
            }

            // Step over the delimiter. Blanks are skipped as the next cell's padding.
            if (delimiter != Blanks)
            {
                at++;
            }
        }
    }

    /// <summary>
    /// A cell of the scanned text, trimmed and without its outer quotes; empty past the end of the row.
    /// </summary>
    public ReadOnlySpan<char> Cell(ReadOnlySpan<char> text, int column)
    {
        var cell = column < cells.Count ? text[cells[column].Start..cells[column].End] : [];
        bool isTrimmed = cell is [> ' ' and < '\u007f', ..] and [.., > ' ' and < '\u007f'];
        return isTrimmed ? cell : cell.Trim().Trim("\ufeff\u200b\u001a\0").Trim();
    }

    public string Text(ReadOnlySpan<char> text, int column) => column < cells.Count && cells[column].Quoted
        ? Cell(text, column).ToString().Replace("\"\"", "\"", StringComparison.Ordinal)
        : Cell(text, column).ToString();

    public bool IsQuoted(int column) => cells[column].Quoted;

    /// <summary>The first cell from this one on that starts with a letter, or −1.</summary>
    public int NextWord(ReadOnlySpan<char> text, int from)
    {
        var all = CollectionsMarshal.AsSpan(cells);
        for (int column = from; column < all.Length; column++)
        {
            // Digits, signs and marks all lie below the letters.
            if (all[column].End > all[column].Start && text[all[column].Start] >= 'A')
            {
                return column;
            }
        }

        return -1;
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled(ReadOnlySpan<char> text)
    {
        int count = cells.Count;
        while (count > 0 && Cell(text, count - 1).IsEmpty)
        {
            count--;
        }

        return count;
    }

    // Tabs and line breaks all lie at or below '\r', so most characters take two comparisons.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool EndsCell(char c, char separator, char otherSeparator) =>
        c == separator || (c <= '\r' && (c == '\n' || c == '\r' || c == otherSeparator));

    private int SkipPadding(ReadOnlySpan<char> text, int at)
    {
        while (at < text.Length && (text[at] == ' ' || (text[at] == '\t' && delimiter != '\t')))
        {
            at++;
        }

        return at;
    }

    private bool TakeQuoted(ReadOnlySpan<char> text, ref int at)
    {
        int close = at + 1;
        while (close < text.Length && (text[close] != '"' || text[close..].StartsWith("\"\"")))
        {
            close += text[close] == '"' ? 2 : 1;
        }

        var inside = text[(at + 1)..close];
        int breaks = inside.Count('\n') + inside.Count('\r') - inside.Count("\r\n");
        int after = SkipPadding(text, Math.Min(close + 1, text.Length));
        bool endsCell = after == text.Length
            || text[after] == delimiter
            || text[after] is '\n' or '\r'
            || (delimiter == Blanks && after > close + 1);
        if (close == text.Length || !endsCell)
        {
            HasOpenQuote |= close == text.Length || breaks > 0;
            return false;
        }

        cells.Add((at + 1, close, true));
        Lines += breaks;
        at = after;
        return true;
    }
}
