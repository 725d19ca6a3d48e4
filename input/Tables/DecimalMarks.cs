namespace FtlOrleans.Input;

/// <summary>Works out each column's decimal mark from the first rows of a table.</summary>
internal static class DecimalMarks
{
    /// <summary>
    /// A column's own numbers decide (12,5 or 1,234.5), or else the other columns and the delimiter, if they agree.
    /// The mark is null where nothing settles it.
    /// </summary>
    public static char?[] Survey(ReadOnlySpan<char> rows, char delimiter, int columns)
    {
        var scanner = new RowScanner(delimiter);
        var evidence = new Evidence[columns];
        for (int length; !rows.IsEmpty; rows = rows[length..])
        {
            length = scanner.Scan(rows);
            for (int column = 0; column < Math.Min(columns, scanner.Count) && !TableLayout.IsComment(rows); column++)
            {
                evidence[column].Add(Numeral.Of(scanner.Cell(rows, column)));
            }
        }

        char?[] proved = [.. evidence.Select(column => column.Proved).Where(mark => mark is not null).Distinct()];
        return [.. evidence.Select(column => column.Proved ?? (proved, column.Customary(delimiter)) switch
        {
            ([], var customary) => customary,
            ([var only], var customary) when customary is null || customary == only => only,
            _ => null,
        })];
    }

    private struct Evidence
    {
        private bool points, commas, wholeNumbers, unround;

        public char? Proved { get; private set; }

        public void Add(Numeral numeral)
        {
            Proved ??= numeral.Proves;
            wholeNumbers |= numeral.WithPoint == numeral.WithComma;
            if (numeral.IsAmbiguous)
            {
                bool point = Math.Abs(numeral.WithPoint) < Math.Abs(numeral.WithComma);
                (points, commas) = (points || point, commas || !point);
                unround |= (point ? numeral.WithComma : numeral.WithPoint) % 100 != 0;
            }
        }

        /// <summary>
        /// The mark that goes with the delimiter, unless the column looks like thousands: 950 beside 1.234, or only 2.500 and the like.
        /// </summary>
        public readonly char? Customary(char delimiter)
        {
            bool decimals = unround && !wholeNumbers;
            return delimiter == ';'
                ? (commas && !points && decimals ? ',' : null)
                : (points && !commas && (decimals || delimiter == ',') ? '.' : null);
        }
    }
}
