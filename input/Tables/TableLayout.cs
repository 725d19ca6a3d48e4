using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>
/// How a table is laid out: its delimiter, its columns, and where its rows start (<c>Start</c> characters and
/// <c>Lines</c> lines in). Without a header, the columns are named 1, 2, 3 and so on.
/// </summary>
internal sealed record TableLayout(char Delimiter, string[] Columns, bool HasHeader, int Start, int Lines)
{
    /// <summary>The header must lie within this many rows that are not empty.</summary>
    public const int SearchedRows = 200;

    private const int RowsCompared = 10;
    private static readonly char[] Delimiters = [',', ';', '\t', '|', RowScanner.None, RowScanner.Blanks];

    /// <summary>The number of cells in the header, with the unnamed ones at its end.</summary>
    public int Width { get; init; }

    /// <summary>
    /// Tries every delimiter with every early row as the header, and takes the best; null if there is no row.
    /// </summary>
    public static TableLayout? Find(ReadOnlySpan<char> head, Func<string, bool> isKnown)
    {
        var candidates = new List<(Rank Rank, TableLayout Layout)>();
        foreach (char delimiter in Delimiters)
        {
            candidates.AddRange(Candidates(Split(head, delimiter), delimiter, isKnown));
        }

        return candidates.Count == 0 ? null : candidates.MaxBy(candidate => candidate.Rank.Order).Layout;
    }

    /// <summary>A # alone does not make a comment, since a spreadsheet's #N/A is a cell.</summary>
    public static bool IsComment(ReadOnlySpan<char> row) => row is ['#'] or ['#', ' ' or '#' or '\r' or '\n', ..];

    private static IEnumerable<(Rank, TableLayout)> Candidates(
        List<Row> rows, char delimiter, Func<string, bool> isKnown)
    {
        bool pastNumbers = false;
        foreach (var (index, row) in rows.Take(SearchedRows).Index())
        {
            var below = rows.Skip(index + 1).Where(next => !next.Comment).Take(RowsCompared).ToList();
            bool fits = below.Count(next => Fits(row, next, delimiter)) * 2 > below.Count || below.Count == 0;
            int known = row.Cells.Count(isKnown);
            bool mostlyNumbers = row.Numbers * 2 >= row.Named && Numeral.Of(row.Cells[0]).IsNumber && !row.Comment;
            if (known > 0 || (row.Numbers == 0 && !pastNumbers))
            {
                yield return AsHeader(row, below, delimiter, fits, known);
            }
            else if (!pastNumbers && !row.Comment)
            {
                yield return AsFirstRow(row, delimiter, fits && mostlyNumbers ? Standing.NoHeader : Standing.Doubtful);
            }

            pastNumbers |= fits && mostlyNumbers;
        }
    }

    private static (Rank, TableLayout) AsHeader(Row row, List<Row> below, char delimiter, bool fits, int known)
    {
        var standing = (fits, known > 0) switch
        {
            (true, true) => Standing.KnownHeader,
            (false, true) when delimiter != RowScanner.Blanks && !row.Comment => Standing.KnownHeaderOverRaggedRows,
            (true, false) when !row.Comment && below.Count > 0 => Standing.Header,
            _ => Standing.Doubtful,
        };
        var plainness = row switch
        {
            { Comment: true } => Plainness.Comment,
            { Numbers: > 0 } => Plainness.NamesAndNumbers,
            _ => Plainness.Names,
        };

        // A note such as "spacing,m" looks like a header too, but no numbers follow it.
        bool overNumbers = known > 0 && below is [{ Numbers: > 0 }, ..];
        var layout = new TableLayout(delimiter, row.Cells[..row.Filled], true, row.End, row.LinesBefore + row.Lines);
        return (new(standing, plainness, known, row.Named, overNumbers), layout with { Width = row.Cells.Length });
    }

    private static (Rank, TableLayout) AsFirstRow(Row row, char delimiter, Standing standing)
    {
        var numbers = Enumerable.Range(1, row.Cells.Length);
        string[] names = [.. numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))];
        var rank = new Rank(standing, Plainness.NoHeader, 100 * row.Numbers / row.Named, row.Named);
        return (rank, new(delimiter, names, HasHeader: false, row.Start, row.LinesBefore));
    }

    /// <summary>Whether a row could stand below a header.</summary>
    private static bool Fits(Row header, Row row, char delimiter)
    {
        if (row.Cells.Length < header.Filled || row.Filled > header.Cells.Length)
        {
            return false;
        }

        return delimiter == RowScanner.None
            ? row.Numbers == 1 || !row.Cells[0].AsSpan().ContainsAny(",;\t| ")
            : header.Cells.Length > 1 && (delimiter is ';' or '\t' || !row.Cells.Any(JoinsNumbers));
    }

    // What splitting 1,5;2,5 at its commas leaves.
    private static bool JoinsNumbers(string cell) =>
        cell.Split(';', '\t') is [var left, .., var right] && Numeral.Of(left + right).IsNumber;

    private static List<Row> Split(ReadOnlySpan<char> head, char delimiter)
    {
        var scanner = new RowScanner(delimiter);
        var rows = new List<Row>();
        int start = 0;
        int lines = 0;
        while (start < head.Length && rows.Count < SearchedRows + RowsCompared)
        {
            // NumPy and gnuplot write the header as a comment.
            bool comment = IsComment(head[start..]);
            var text = comment ? head[start..].TrimStart('#') : head[start..];
            int end = head.Length - text.Length + scanner.Scan(text);
            int filled = scanner.Filled(text);
            string[] cells = new string[filled == 0 ? 0 : scanner.Count];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = scanner.Text(text, column);
            }

            if (cells.Any(cell => cell.AsSpan().ContainsAnyExcept(",;\t|\"")))
            {
                rows.Add(new(cells, filled, comment, start, end, lines, scanner.Lines));
            }

            start = end;
            lines += scanner.Lines;
        }

        return rows;
    }

    /// <summary>How much a row looks like a header, from least to most.</summary>
    private enum Plainness
    {
        NoHeader,
        Comment,
        NamesAndNumbers,
        Names,
    }

    private enum Standing
    {
        Doubtful,
        NoHeader,
        Header,
        KnownHeaderOverRaggedRows,
        KnownHeader,
    }

    /// <summary>
    /// Compared in this order; between equals the earlier delimiter and row win. Recognised counts the known names or,
    /// without a header, the percentage of cells that are numbers.
    /// </summary>
    private readonly record struct Rank(
        Standing Standing, Plainness Plainness, int Recognised, int Width, bool OverNumbers = false)
    {
        public (Standing, Plainness, int, int, bool) Order => (Standing, Plainness, Recognised, Width, OverNumbers);
    }

    private sealed record Row(string[] Cells, int Filled, bool Comment, int Start, int End, int LinesBefore, int Lines)
    {
        public int Named { get; } = Cells.Count(cell => cell != "");

        public int Numbers { get; } = Cells.Count(cell => Numeral.Of(cell).IsNumber);
    }
}
