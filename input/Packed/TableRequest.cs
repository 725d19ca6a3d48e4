namespace FtlOrleans.Input;

/// <summary>What a caller wants from a <see cref="TableFile"/>.</summary>
/// <param name="IsKnown">Whether the caller looks for a column's name, which tells the right sheet from others.</param>
public sealed record TableRequest(Func<string, bool> IsKnown)
{
    /// <summary>The sheet of a workbook that the user named, by its name or by its number from 1.</summary>
    public string? Sheet { get; init; }

    /// <summary>How a user names a sheet, for errors.</summary>
    public string SheetSyntax { get; init; } = "its name";

    /// <summary>
    /// Whether the caller may read the column with this name and index. Parquet's other columns are left empty, which
    /// spares unpacking them.
    /// </summary>
    public Func<string, int, bool> MayRead { get; init; } = (_, _) => true;
}
