namespace FtlOrleans.Input;

/// <summary>What a table's first rows have in common, against which a row with shifted cells stands out.</summary>
/// <param name="Cells">How many cells a row has: the header's number, or more if rows end in a delimiter.</param>
/// <param name="AlwaysFilled">How many cells every such row has, up to its last that is not empty.</param>
internal readonly record struct RowShape(int Cells, int AlwaysFilled)
{
    public static RowShape Of(List<EarlyRow> rows, int headerCells)
    {
        if (rows.Count == 0)
        {
            return new(headerCells, headerCells);
        }

        // The lower quartile is moved neither by a few rows that are cut off nor by many that are shifted.
        int usual = rows.Select(row => row.Cells.Length).Order().ElementAt(rows.Count / 4);
        int cells = Math.Max(headerCells, usual);
        return new(cells, rows.Where(row => row.Cells.Length <= cells).Min(row => row.Filled));
    }
}
