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
        while (!rows.IsEmpty)
        {
            int length = scanner.Scan(rows);
            int cells = TableLayout.IsComment(rows) ? 0 : Math.Min(columns, scanner.Count);
            for (int column = 0; column < cells; column++)
            {
                evidence[column].Add(Numeral.Of(scanner.Cell(rows, column)));
            }

            rows = rows[length..];
        }

        char?[] proved = [.. evidence.Select(column => column.Proved).Where(mark => mark is not null).Distinct()];
        return [.. evidence.Select(column => column.Proved ?? Agreed(proved, column.Customary(delimiter)))];
    }

    /// <summary>The mark on which the other columns and custom agree, if they do.</summary>
    private static char? Agreed(char?[] provedElsewhere, char? customary) => provedElsewhere switch
    {
        [] => customary,
        [var only] when customary is null || customary == only => only,
        _ => null,
    };

    /// <summary>What the cells of one column show of its decimal mark.</summary>
    private struct Evidence
    {
        private bool hasAmbiguousPoint;
        private bool hasAmbiguousComma;
        private bool hasWholeNumber;

        /// <summary>Whether some ambiguous number, read as thousands, is no round hundred.</summary>
        private bool hasUnroundNumber;

        public char? Proved { get; private set; }

        public void Add(Numeral numeral)
        {
            Proved ??= numeral.Proves;
            hasWholeNumber |= numeral.WithPoint == numeral.WithComma;
            if (numeral.IsAmbiguous)
            {
                bool hasPoint = Math.Abs(numeral.WithPoint) < Math.Abs(numeral.WithComma);
                double asThousands = hasPoint ? numeral.WithComma : numeral.WithPoint;
                hasAmbiguousPoint |= hasPoint;
                hasAmbiguousComma |= !hasPoint;
                hasUnroundNumber |= asThousands % 100 != 0;
            }
        }

        /// <summary>
        /// The mark that goes with the delimiter, unless the column looks like thousands: 950 beside 1.234, or only
        /// 2.500 and the like.
        /// </summary>
        public readonly char? Customary(char delimiter)
        {
            bool looksDecimal = hasUnroundNumber && !hasWholeNumber;
            if (delimiter == ';')
            {
                return hasAmbiguousComma && !hasAmbiguousPoint && looksDecimal ? ',' : null;
            }

            return hasAmbiguousPoint && !hasAmbiguousComma && (looksDecimal || delimiter == ',') ? '.' : null;
        }
    }
}
