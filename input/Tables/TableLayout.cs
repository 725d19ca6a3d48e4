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

    /// <summary>Whether each row starts with its name, for which the header had no cell.</summary>
    public bool HasRowNames { get; init; }

    /// <summary>The first rows below the header.</summary>
    public List<EarlyRow> FirstRows { get; private init; } = [];

    public RowShape Shape { get; private init; }

    public Preamble Preamble { get; private init; } = new(null, null, null);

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

        return candidates.Count == 0
            ? null
            : candidates.MaxBy(candidate => candidate.Rank.Order).Layout.Surveyed(head, isKnown);
    }

    /// <summary>
    /// The layout of a table whose columns the user has named, so that every line is a row; null if there is none.
    /// </summary>
    public static TableLayout? WithColumns(ReadOnlySpan<char> head, string[] columns)
    {
        var candidates = new List<(int Fitting, int Numbers, TableLayout Layout)>();
        foreach (char delimiter in Delimiters)
        {
            var rows = Split(head, delimiter).FindAll(row => !row.Comment);
            if (rows is [var first, ..])
            {
                var layout = new TableLayout(delimiter, columns, HasHeader: false, first.Start, first.LinesBefore);
                candidates.Add((rows.Count(row => row.Filled == columns.Length), rows.Sum(row => row.Numbers), layout));
            }
        }

        return candidates.Count == 0
            ? null
            : candidates.MaxBy(candidate => (candidate.Fitting, candidate.Numbers)).Layout.Surveyed(head, _ => false);
    }

    /// <summary>
    /// A # alone does not make a comment, since a spreadsheet's #N/A is a cell. The fence around a table that was
    /// copied from Markdown counts as one.
    /// </summary>
    public static bool IsComment(ReadOnlySpan<char> row) =>
        row is ['#'] or ['#', ' ' or '#' or '\r' or '\n', ..] or ['`', '`', '`', ..];

    private static IEnumerable<(Rank, TableLayout)> Candidates(
        List<EarlyRow> rows, char delimiter, Func<string, bool> isKnown)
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
                if (!fits && RowNames.Widen(row, below, delimiter, isKnown) is { } widened)
                {
                    var (rank, layout) = AsHeader(widened, below, delimiter, fits: true, known);
                    yield return (rank, layout with { HasRowNames = true });
                }
            }
            else if (!pastNumbers && !row.Comment)
            {
                yield return AsFirstRow(row, delimiter, fits && mostlyNumbers ? Standing.NoHeader : Standing.Doubtful);
            }

            pastNumbers |= fits && mostlyNumbers;
        }
    }

    private static (Rank, TableLayout) AsHeader(
        EarlyRow row, List<EarlyRow> below, char delimiter, bool fits, int known)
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

    private static (Rank, TableLayout) AsFirstRow(EarlyRow row, char delimiter, Standing standing)
    {
        var numbers = Enumerable.Range(1, row.Cells.Length);
        string[] names = [.. numbers.Select(number => number.ToString(CultureInfo.InvariantCulture))];
        var rank = new Rank(standing, Plainness.NoHeader, 100 * row.Numbers / row.Named, row.Named);
        return (rank, new(delimiter, names, HasHeader: false, row.Start, row.LinesBefore));
    }

    /// <summary>Whether a row could stand below a header.</summary>
    private static bool Fits(EarlyRow header, EarlyRow row, char delimiter)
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

    private static List<EarlyRow> Split(ReadOnlySpan<char> head, char delimiter) =>
        EarlyRow.Split(head, delimiter, SearchedRows + RowsCompared);

    /// <summary>This layout with what the rows above and below its header show.</summary>
    private TableLayout Surveyed(ReadOnlySpan<char> head, Func<string, bool> isKnown)
    {
        var rows = Split(head, Delimiter);
        var below = rows.FindAll(row => row.Start >= Start && !row.Comment);
        var preamble = Preamble.Of(rows.FindAll(IsAbove), isKnown);

        // An earlier table may come from another program. Blanks would find one in any two sentences.
        foreach (char other in Delimiters.Except([Delimiter, RowScanner.Blanks, RowScanner.None]))
        {
            if (Lines > 1 && preamble.EarlierHeaderLine is null)
            {
                var above = Split(head[..Start], other).FindAll(IsAbove);
                preamble = preamble with { EarlierHeaderLine = Preamble.Of(above, isKnown).EarlierHeaderLine };
            }
        }

        return this with
        {
            FirstRows = below,
            Shape = RowShape.Of(below, Math.Max(Width, Columns.Length)),
            Preamble = preamble,
        };
    }

    private bool IsAbove(EarlyRow row) => HasHeader ? row.End < Start : row.End <= Start;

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
}
