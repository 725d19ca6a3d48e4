using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>
/// R's <c>write.table</c> and pandas' printed tables start each row with its name, and give that column no header. A
/// header is also a cell short where the last column lacks a name, or where decimal commas split a number. So the first
/// cells must show that they are names.
/// </summary>
internal static class RowNames
{
    /// <summary>The header with a cell put in for the rows' names, or null if the rows below have none.</summary>
    public static EarlyRow? Widen(EarlyRow header, List<EarlyRow> below, char delimiter, Func<string, bool> isKnown)
    {
        if (header.Numbers > 0 || header.Comment || header.Filled < header.Cells.Length)
        {
            return null;
        }

        // pandas prints the name of an index on a line of its own.
        bool hasIndexName = delimiter == RowScanner.Blanks && below is [{ Cells.Length: 1, Numbers: 0 }, _, ..];
        var rows = hasIndexName ? below[1..] : below;
        int width = header.Cells.Length + 1;
        bool areWider = rows.Exists(row => row.Filled == width)
            && rows.TrueForAll(row => row.Cells.Length == width && !row.IsHeader(isKnown));
        if (!areWider || !StartWithNames(header, rows, delimiter, isKnown))
        {
            return null;
        }

        var last = hasIndexName ? below[0] : header;
        string[] cells = [hasIndexName ? last.Cells[0] : "", .. header.Cells];
        int lines = last.LinesBefore + last.Lines - header.LinesBefore;
        return new(cells, width, Comment: false, header.Start, last.End, header.LinesBefore, lines);
    }

    /// <summary>What pandas prints in place of the rows and columns that it leaves out.</summary>
    public static bool IsEllipsis(ReadOnlySpan<char> cell) => cell is ".." or "...";

    private static bool StartWithNames(EarlyRow header, List<EarlyRow> rows, char delimiter, Func<string, bool> isKnown)
    {
        string[] names = [.. rows.Select(row => row.Cells[0])];
        bool linesUpAtTheRight = delimiter == RowScanner.Blanks
            && header.IsIndented
            && rows.TrueForAll(row => row.Length == header.Length);
        bool areQuoted = rows.Exists(row => row.QuotesOnlyFirst) && !names.Any(name => name.Contains(','));
        bool areWords = isKnown(header.Cells[0])
            && rows.TrueForAll(row => row.Numbers > 0 && !Numeral.Of(row.Cells[0]).IsNumber);
        return linesUpAtTheRight || areQuoted || areWords || CountUp(names, from: 0) || CountUp(names, from: 1);
    }

    private static bool CountUp(string[] names, int from) =>
        names.Length > 1
        && names.SequenceEqual(Enumerable.Range(from, names.Length)
            .Select(number => number.ToString(CultureInfo.InvariantCulture)));
}
