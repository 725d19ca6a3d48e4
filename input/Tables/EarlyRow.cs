namespace FtlOrleans.Input;

/// <summary>One of a file's first rows under some delimiter. The table's layout is worked out from these.</summary>
/// <param name="Cells">The text of each cell.</param>
/// <param name="Filled">The number of cells up to the last that is not empty.</param>
/// <param name="Comment">Whether it starts with a #, which is no part of its cells.</param>
/// <param name="Start">Its first character.</param>
/// <param name="End">The first character after its line break.</param>
/// <param name="LinesBefore">The lines of the file above it.</param>
/// <param name="Lines">The lines that it takes.</param>
internal sealed record EarlyRow(
    string[] Cells, int Filled, bool Comment, int Start, int End, int LinesBefore, int Lines)
{
    /// <summary>The number of cells that are not empty.</summary>
    public int Named { get; } = Cells.Count(cell => cell != "");

    public int Numbers { get; } = Cells.Count(cell => Numeral.Of(cell).IsNumber);

    /// <summary>Its characters, without blanks at its end.</summary>
    public int Length { get; private init; }

    public bool IsIndented { get; private init; }

    /// <summary>Whether its first cell has quotes and its last has none.</summary>
    public bool QuotesOnlyFirst { get; private init; }

    public int Line => LinesBefore + 1;

    /// <summary>The first rows that are not empty.</summary>
    public static List<EarlyRow> Split(ReadOnlySpan<char> head, char delimiter, int most)
    {
        var scanner = new RowScanner(delimiter);
        var rows = new List<EarlyRow>();
        int start = 0;
        int lines = 0;
        while (start < head.Length && rows.Count < most)
        {
            // NumPy and gnuplot write the header as a comment.
            bool comment = TableLayout.IsComment(head[start..]);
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
                rows.Add(new(cells, filled, comment, start, end, lines, scanner.Lines)
                {
                    Length = head[start..end].TrimEnd().Length,
                    IsIndented = head[start] == ' ',
                    QuotesOnlyFirst = scanner.IsQuoted(0) && !scanner.IsQuoted(filled - 1),
                });
            }

            start = end;
            lines += scanner.Lines;
        }

        return rows;
    }

    /// <summary>Whether it has no number, and some name that the caller looks for.</summary>
    public bool IsHeader(Func<string, bool> isKnown) => Numbers == 0 && Cells.Any(isKnown);
}
