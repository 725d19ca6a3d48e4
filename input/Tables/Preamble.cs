namespace FtlOrleans.Input;

/// <summary>What stands above a table's header. It is passed over as notes, which it may not be.</summary>
/// <param name="EarlierHeaderLine">The line of another header with rows of its own, or null.</param>
/// <param name="ValueLine">The first line that holds a number or a known name, or null.</param>
/// <param name="DataLine">The first line that looks like a row of the table, or null.</param>
internal sealed record Preamble(int? EarlierHeaderLine, int? ValueLine, int? DataLine)
{
    private const int RowsThatMakeATable = 3;

    public static Preamble Of(List<EarlyRow> above, Func<string, bool> isKnown)
    {
        var plain = above.FindAll(row => !row.Comment);
        var header = above.Find(row => row.IsHeader(isKnown) && plain.Exists(next => IsRowOf(row, next, isKnown)));

        // A note such as "Date,9,10,2019" stands alone. Rows with a label come several to a width.
        var labelled = plain.Where(row => row.Numbers >= 2)
            .GroupBy(row => row.Cells.Length)
            .FirstOrDefault(sameWidth => sameWidth.Count() >= RowsThatMakeATable);
        var data = plain.Find(row => row.Numbers == row.Named) ?? labelled?.First();
        var withValue = plain.Find(row => row.Numbers > 0 || row.Cells.Any(isKnown));
        return new(header?.Line, withValue?.Line, data?.Line);
    }

    /// <summary>Whether a row lies below a header, fits it, and has a number under a name that is known.</summary>
    private static bool IsRowOf(EarlyRow header, EarlyRow row, Func<string, bool> isKnown) =>
        row.Start > header.Start
        && row.Cells.Length >= header.Filled
        && row.Filled <= header.Cells.Length + 1
        && header.Cells.Zip(row.Cells).Any(pair => isKnown(pair.First) && Numeral.Of(pair.Second).IsNumber);
}
