using FtlOrleans.Contracts;

namespace FtlOrleans.Input;

/// <summary>
/// Streams the rows of a table as people and programs save it: any <see cref="TextFile"/>, split at commas, semicolons,
/// tabs, bars or blanks, with notes above the header and decimal points or commas. Whatever it cannot read for certain
/// is a <see cref="BadInputException"/>.
/// </summary>
public sealed class TableReader
{
    public const int MaxRowLength = 100_000;
    public const int MaxColumns = 2_000;

    private readonly TextFile file;
    private readonly RowScanner scanner;
    private readonly char?[] marks;
    private readonly char[] buffer = new char[3 * MaxRowLength];
    private readonly int width;

    // Places in the buffer: the current row, the next one, and the end of the text.
    private int row;
    private int next;
    private int end;
    private long linesRead;
    private bool ended;

    /// <param name="stream">Need not seek, and stays the caller's to close.</param>
    /// <param name="source">Names the table in errors.</param>
    /// <param name="isKnown">
    /// Whether the caller looks for a name, which helps to tell the header from the lines above it.
    /// </param>
    /// <param name="decimalMark">A point or a comma, where the user has said which.</param>
    public TableReader(Stream stream, string source, Func<string, bool>? isKnown = null, char? decimalMark = null)
    {
        Source = source;
        file = new(stream, source);
        Refill();
        var head = buffer.AsSpan(0, end);
        head = ended ? head : head[..(head.LastIndexOfAny('\n', '\r') + 1)];
        var layout = TableLayout.Find(head, isKnown ?? (_ => false));
        if (layout is null)
        {
            string cause = ended ? "the file is empty. It needs a header and rows." : TooLong;
            throw new BadInputException($"{source}: {cause}");
        }

        Columns = layout.Columns;
        HasHeader = layout.HasHeader;
        next = layout.Start;
        linesRead = layout.Lines;
        HeaderLine = HasHeader ? layout.Lines : layout.Lines + 1;
        Line = HeaderLine;
        if (Columns.Count > MaxColumns)
        {
            throw Problem($"there are {Columns.Count:N0} columns, and the limit is {MaxColumns:N0}. "
                + "Keep only those that are needed.");
        }

        scanner = new(layout.Delimiter);
        width = layout.Width;
        marks = decimalMark is null
            ? DecimalMarks.Survey(head[next..], layout.Delimiter, Columns.Count)
            : [.. Columns.Select(_ => decimalMark)];
    }

    public string Source { get; }

    /// <summary>The names in the header, trimmed. They may be empty or repeat.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>False if the table starts with numbers; its columns are then named 1, 2, 3 and so on.</summary>
    public bool HasHeader { get; }

    /// <summary>The line of the header, or else of the first row, counted from 1.</summary>
    public long HeaderLine { get; }

    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; private set; }

    public long BytesRead => file.BytesRead;

    /// <summary>The empty rows and comments that were passed over so far.</summary>
    public long EmptyRows { get; private set; }

    /// <summary>The way out of an ambiguous number, for a caller that has a better one.</summary>
    public string DecimalAdvice { get; init; } = "Drop the thousands separator, or add a 0 to the decimals.";

    /// <summary>Whether the row has fewer cells than there are columns.</summary>
    public bool IsShort => scanner.Count < Columns.Count;

    /// <summary>
    /// Whether the row lacks cells and only blanks part them, so that nothing shows which. Its cells cannot be read.
    /// </summary>
    public bool IsMisaligned => scanner.Delimiter == RowScanner.Blanks && IsShort;

    private static string TooLong =>
        $"a row is longer than the limit of {MaxRowLength:N0} characters. Is this a table?";

    private ReadOnlySpan<char> Rest => buffer.AsSpan(row, end - row);

    /// <summary>Moves to the next row that is not empty.</summary>
    public bool Read()
    {
        while (true)
        {
            if (!ended && end - next <= MaxRowLength + 2)
            {
                Refill();
            }

            if (next == end)
            {
                return false;
            }

            row = next;
            Line = linesRead + 1;
            next += scanner.Scan(Rest);
            linesRead += scanner.Lines;
            int filled = TableLayout.IsComment(Rest) ? 0 : scanner.Filled(Rest);
            if (next - row > MaxRowLength)
            {
                throw Problem(TooLong);
            }

            if (filled > 0)
            {
                CheckRow(filled);
                return true;
            }

            EmptyRows++;
        }
    }

    /// <summary>
    /// A cell of the current row, trimmed; empty where the row ends early. Valid until the next <see cref="Read"/>.
    /// </summary>
    public ReadOnlySpan<char> Span(int column) => IsMisaligned
        ? throw Problem($"this row has {scanner.Count} cells, but line {HeaderLine} has {Columns.Count}. "
            + "Fill in the missing ones.")
        : scanner.Cell(Rest, column);

    public string Text(int column) => Span(column).IsEmpty ? "" : scanner.Text(Rest, column);

    /// <summary>
    /// Reads a cell as a finite number; false if it is empty or other text. Throws if it could be two different
    /// numbers.
    /// </summary>
    public bool TryNumber(int column, out double value)
    {
        var cell = Span(column);
        if (marks[column] is { } mark)
        {
            value = Numeral.Read(cell, mark);
            if (!double.IsNaN(value))
            {
                return true;
            }
        }

        var numeral = Numeral.Of(cell);
        if (numeral.IsAmbiguous)
        {
            throw Problem($"'{cell}' in column {Columns[column]} "
                + $"could be {numeral.WithPoint} or {numeral.WithComma}, "
                + $"and the file does not show which. {DecimalAdvice}");
        }

        if (numeral.Proves is { } proved)
        {
            if (marks[column] is not null)
            {
                throw Problem($"'{cell}' in column {Columns[column]} needs a decimal {Name(proved)}, "
                    + $"but the column is read with a decimal {Name(marks[column])}. Use one of them throughout.");
            }

            marks[column] = proved;
        }

        value = numeral.Proves == ',' ? numeral.WithComma : numeral.WithPoint;
        return numeral.IsNumber;
    }

    /// <summary>An error at the current row, or at the header before the first.</summary>
    public BadInputException Problem(string cause) => new($"{Source}:{Line}: {cause}");

    private static string Name(char? mark) => mark == ',' ? "comma" : "point";

    private void CheckRow(int filled)
    {
        if (scanner.HasOpenQuote)
        {
            throw Problem("a quote opens a cell and none closes it. Close or remove it.");
        }

        if (filled > Columns.Count && scanner.Count > width)
        {
            throw TooManyCells(filled);
        }
    }

    private BadInputException TooManyCells(int filled) =>
        Problem($"this row has {filled} cells, but line {HeaderLine} has {Columns.Count}. "
            + "Name every column, and put quotes around a cell that holds the delimiter, as in \"1,5\".");

    // Keeps more than the longest row ahead, so that no scan has to be resumed.
    private void Refill()
    {
        buffer.AsSpan(next, end - next).CopyTo(buffer);
        end -= next;
        next = 0;
        while (!ended && buffer.Length - end >= 16)
        {
            int count = file.Read(buffer.AsSpan(end));
            end += count;
            ended = count == 0;
        }
    }
}
