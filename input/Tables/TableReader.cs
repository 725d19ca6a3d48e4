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

    private const string Abridged = "pandas left out or wrapped a part of this table when it printed it. "
        + "Write it with to_csv() or to_string().";

    private readonly TextFile file;
    private readonly Func<string, bool> isKnown;
    private readonly TableLayout layout;
    private readonly RowScanner scanner;
    private readonly char?[] marks;
    private readonly char[] buffer = new char[3 * MaxRowLength];

    // Places in the buffer: the current row, the next one, and the end of the text.
    private int row;
    private int next;
    private int end;
    private long linesRead;
    private bool ended;
    private long? firstPaddedLine;
    private long? secondHeaderLine;

    /// <param name="stream">Need not seek, and stays the caller's to close.</param>
    /// <param name="source">Names the table in errors.</param>
    /// <param name="isKnown">
    /// Whether the caller looks for a name, which helps to tell the header from the lines above it.
    /// </param>
    /// <param name="decimalMark">A point or a comma, where the user has said which.</param>
    /// <param name="columns">The columns' names, where the user has given them. No line is then a header.</param>
    public TableReader(
        Stream stream,
        string source,
        Func<string, bool>? isKnown = null,
        char? decimalMark = null,
        string[]? columns = null)
    {
        Source = source;
        this.isKnown = isKnown ?? (_ => false);
        file = new(stream, source);
        Refill();
        var head = buffer.AsSpan(0, end);
        if (OtherFormats.NameOf(head, isWhole: ended) is { } format)
        {
            throw new BadInputException($"{source}: this is {format}, but it must be a table with a column for each "
                + "quantity. Save it as CSV, .xlsx or Parquet.");
        }

        head = ended ? head : head[..(head.LastIndexOfAny('\n', '\r') + 1)];
        layout = (columns is null ? TableLayout.Find(head, this.isKnown) : TableLayout.WithColumns(head, columns))
            ?? throw new BadInputException(
                $"{source}: {(ended ? "the file is empty. It needs a header and rows." : TooLong)}");
        Columns = layout.Columns;
        HasHeader = layout.HasHeader;
        next = layout.Start;
        linesRead = layout.Lines;
        HeaderLine = HasHeader ? layout.Lines : layout.Lines + 1;
        Line = HeaderLine;
        CheckHeader();
        scanner = new(layout.Delimiter);
        marks = decimalMark is null
            ? DecimalMarks.Survey(head[next..], layout.Delimiter, Columns.Count)
            : [.. Columns.Select(_ => decimalMark)];
    }

    public string Source { get; }

    /// <summary>The names in the header, trimmed. They may be empty or repeat.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>False if the table starts with numbers; its columns are then named 1, 2, 3 and so on.</summary>
    public bool HasHeader { get; }

    /// <summary>Whether the first column holds the rows' names, as R and pandas write them, with no header.</summary>
    public bool HasRowNames => layout.HasRowNames;

    /// <summary>The first line above the header with a number or a known name, other than a comment.</summary>
    public int? ValueAboveHeader => layout.Preamble.ValueLine;

    /// <summary>The line of the header, or else of the first row, counted from 1.</summary>
    public long HeaderLine { get; }

    /// <summary>The line on which the current row starts.</summary>
    public long Line { get; private set; }

    /// <inheritdoc cref="TextFile.HasLegacyBytes"/>
    public bool HasLegacyBytes => file.HasLegacyBytes;

    /// <summary>The number of cells in the current row, up to the last that is not empty.</summary>
    public int Filled => scanner.Filled(Rest);

    /// <summary>The empty rows and comments between the header and the current row.</summary>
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
        for (long passedOver = 0; ; passedOver++)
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
                EmptyRows += passedOver;
                CheckRow(filled);
                return true;
            }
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

    /// <summary>Whether one of the table's first rows has something in a column.</summary>
    public bool IsFilledEarly(int column) =>
        layout.FirstRows.Exists(first => column < first.Cells.Length && first.Cells[column] != "");

    /// <summary>The first cell from this one on that starts with a letter, or −1. It is quick.</summary>
    public int NextWord(int from) => scanner.NextWord(Rest, from);

    /// <summary>Whether some cell of the current row is a number.</summary>
    public bool HasNumber()
    {
        for (int column = 0; column < scanner.Count; column++)
        {
            if (Numeral.Of(scanner.Cell(Rest, column)).IsNumber)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether the current row is the header again, as where files were joined. If it is another header, the next row
    /// with a number is an error, since it would be read in the wrong columns.
    /// </summary>
    public bool RepeatsHeader()
    {
        if (NextWord(0) < 0 || HasNumber())
        {
            return false;
        }

        string[] cells = [.. Enumerable.Range(0, Filled).Select(column => scanner.Text(Rest, column))];
        if (cells.SequenceEqual(Columns.Skip(HasRowNames ? 1 : 0), StringComparer.OrdinalIgnoreCase))
        {
            return true;
        }

        if (cells.Any(isKnown))
        {
            secondHeaderLine ??= Line;
        }

        return false;
    }

    /// <summary>What could have been read in another way in the rows so far, each with its line.</summary>
    public IEnumerable<(long Line, string Cause)> Doubts()
    {
        if (layout.Preamble.DataLine is { } dataLine)
        {
            yield return (dataLine, $"this looks like a row of data, but all above line {HeaderLine} was passed over "
                + "as notes. Put the header first, or start each note with '# '.");
        }

        if (firstPaddedLine is { } paddedLine)
        {
            yield return (paddedLine, "this row has more cells than the others. The extra ones are empty, so it was "
                + "used. Check that no number in it holds the delimiter.");
        }
    }

    /// <summary>An error at the current row, or at the header before the first.</summary>
    public BadInputException Problem(string cause) => new($"{Source}:{Line}: {cause}");

    private static string Name(char? mark) => mark == ',' ? "comma" : "point";

    private void CheckHeader()
    {
        if (Columns.Count > MaxColumns)
        {
            throw Problem($"there are {Columns.Count:N0} columns, and the limit is {MaxColumns:N0}. "
                + "Keep only those that are needed.");
        }

        if (layout.Preamble.EarlierHeaderLine is { } earlier)
        {
            throw SecondHeader(HeaderLine, earlier);
        }

        if (layout.Delimiter == RowScanner.Blanks && (Columns[^1] == "\\" || Columns.Contains("...")))
        {
            throw Problem(Abridged);
        }
    }

    private void CheckRow(int filled)
    {
        if (scanner.HasOpenQuote)
        {
            throw Problem("a quote opens a cell and none closes it. Close or remove it.");
        }

        if (secondHeaderLine is { } second && HasNumber())
        {
            throw SecondHeader(second, HeaderLine);
        }

        if (HasRowNames && RowNames.IsEllipsis(scanner.Cell(Rest, 0)))
        {
            throw Problem(Abridged);
        }

        if (filled > Columns.Count && scanner.Count > layout.Width)
        {
            throw TooManyCells(filled);
        }

        if (scanner.Count > layout.Shape.Cells)
        {
            // A value in a cell that other rows leave empty may have been pushed there.
            if (filled > layout.Shape.AlwaysFilled)
            {
                throw TooManyCells(scanner.Count);
            }

            firstPaddedLine ??= Line;
        }
    }

    private BadInputException TooManyCells(int cells)
    {
        if (!RepeatsHeader() && secondHeaderLine == Line)
        {
            return SecondHeader(Line, HeaderLine);
        }

        string expected = HasHeader ? $"line {HeaderLine} has {Columns.Count}" : $"there are {Columns.Count} columns";
        return Problem($"this row has {cells} cells, but {expected}. "
            + "Name every column, and put quotes around a cell that holds the delimiter, as in \"1,5\".");
    }

    private BadInputException SecondHeader(long line, long firstLine) =>
        new($"{Source}:{line}: line {line} is a second header, and the one on line {firstLine} has other columns. "
            + "Keep one table in a file, with one header above all its rows.");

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
