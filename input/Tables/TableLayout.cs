using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>
/// How a table is laid out: its delimiter, its columns, and where its rows start (<c>Start</c> characters and <c>Lines</c> lines in).
/// Without a header, the columns are named 1, 2, 3 and so on.
/// </summary>
internal sealed record TableLayout(char Delimiter, string[] Columns, bool HasHeader, int Start, int Lines)
{
    /// <summary>The header must lie within this many rows that are not empty.</summary>
    public const int SearchedRows = 200;

    private const int RowsCompared = 10;
    private static readonly char[] Delimiters = [',', ';', '\t', '|', RowScanner.None, RowScanner.Blanks];

    /// <summary>The number of cells in the header, with the unnamed ones at its end.</summary>
    public int Width { get; init; }

    /// <summary>Tries every delimiter with every early row as the header, and takes the best; null if there is no row.</summary>
    public static TableLayout? Find(ReadOnlySpan<char> head, Func<string, bool> isKnown)
    {
        var candidates = new List<(Rank Rank, TableLayout Layout)>();
        foreach (char delimiter in Delimiters)
        {
            var rows = Split(head, delimiter);
            bool pastNumbers = false;
            foreach (var (index, row) in rows.Take(SearchedRows).Index())
            {
                var below = rows.Skip(index + 1).Where(next => !next.Comment).Take(RowsCompared).ToList();
                bool fits = below.Count(next => Fits(row, next, delimiter)) * 2 > below.Count || below.Count == 0;
                int known = row.Cells.Count(isKnown);
                bool mostlyNumbers = row.Numbers * 2 >= row.Named && Numeral.Of(row.Cells[0]).IsNumber && !row.Comment;
                if (known > 0 || (row.Numbers == 0 && !pastNumbers))
                {
                    var standing = (fits, known > 0) switch
                    {
                        (true, true) => Standing.KnownHeader,
                        (false, true) when delimiter != RowScanner.Blanks && !row.Comment => Standing.KnownHeaderOverRaggedRows,
                        (true, false) when !row.Comment && below.Count > 0 => Standing.Header,
                        _ => Standing.Doubtful,
                    };

                    // A note such as "spacing,m" looks like a header too, but no numbers follow it.
                    bool overNumbers = known > 0 && below is [{ Numbers: > 0 }, ..];
                    var rank = new Rank(standing, row.Comment ? -1 : row.Numbers > 0 ? 0 : 1, known, row.Named, overNumbers);
                    var layout = new TableLayout(delimiter, row.Cells[..row.Filled], true, row.End, row.LinesBefore + row.Lines);
                    candidates.Add((rank, layout with { Width = row.Cells.Length }));
                }
                else if (!pastNumbers && !row.Comment)
                {
                    string[] names =
                        [.. Enumerable.Range(1, row.Cells.Length).Select(number => number.ToString(CultureInfo.InvariantCulture))];
                    var standing = fits && mostlyNumbers ? Standing.NoHeader : Standing.Doubtful;
                    var rank = new Rank(standing, Plainness: -2, 100 * row.Numbers / row.Named, row.Named);
                    candidates.Add((rank, new(delimiter, names, false, row.Start, row.LinesBefore)));
                }

                pastNumbers |= fits && mostlyNumbers;
            }
        }

        return candidates.Count == 0 ? null : candidates.MaxBy(candidate => candidate.Rank.Order).Layout;
    }

    /// <summary>A # alone does not make a comment, since a spreadsheet's #N/A is a cell.</summary>
    public static bool IsComment(ReadOnlySpan<char> row) => row is ['#'] or ['#', ' ' or '#' or '\r' or '\n', ..];

    private static bool Fits(Row header, Row row, char delimiter) =>
        row.Cells.Length >= header.Filled && row.Filled <= header.Cells.Length
        && (delimiter == RowScanner.None
            ? row.Numbers == 1 || !row.Cells[0].AsSpan().ContainsAny(",;\t| ")
            : header.Cells.Length > 1 && (delimiter is ';' or '\t' || !row.Cells.Any(JoinsNumbers)));

    // What splitting 1,5;2,5 at its commas leaves.
    private static bool JoinsNumbers(string cell) =>
        cell.Split(';', '\t') is [var left, .., var right] && Numeral.Of(left + right).IsNumber;

    private static List<Row> Split(ReadOnlySpan<char> head, char delimiter)
    {
        var scanner = new RowScanner(delimiter);
        var rows = new List<Row>();
        for (int start = 0, lines = 0; start < head.Length && rows.Count < SearchedRows + RowsCompared;)
        {
            // NumPy and gnuplot write the header as a comment.
            bool comment = IsComment(head[start..]);
            var text = comment ? head[start..].TrimStart('#') : head[start..];
            int end = head.Length - text.Length + scanner.Scan(text), filled = scanner.Filled(text);
            string[] cells = new string[filled == 0 ? 0 : scanner.Count];
            for (int column = 0; column < cells.Length; column++)
            {
                cells[column] = scanner.Text(text, column);
            }

            if (cells.Any(cell => cell.AsSpan().ContainsAnyExcept(",;\t|\"")))
            {
                rows.Add(new(cells, filled, comment, start, end, lines, scanner.Lines));
            }

            (start, lines) = (end, lines + scanner.Lines);
        }

        return rows;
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
    /// Compared in this order; between equals the earlier delimiter and row win. Plainness falls from a row of names to one with numbers,
    /// a comment, and no header. Recognised counts the known names or, without a header, the percentage of cells that are numbers.
    /// </summary>
    private readonly record struct Rank(Standing Standing, int Plainness, int Recognised, int Width, bool OverNumbers = false)
    {
        public (Standing, int, int, int, bool) Order => (Standing, Plainness, Recognised, Width, OverNumbers);
    }

    private sealed record Row(string[] Cells, int Filled, bool Comment, int Start, int End, int LinesBefore, int Lines)
    {
        public int Named { get; } = Cells.Count(cell => cell != "");

        public int Numbers { get; } = Cells.Count(cell => Numeral.Of(cell).IsNumber);
    }
}
