using FtlOrleans.Input;

namespace FtlOrleans.Fitting;

/// <summary>The names and units of a table's columns.</summary>
internal sealed class TableHeader
{
    private readonly TableReader table;
    private readonly bool isNgsimText;

    /// <param name="table">A table at its first row.</param>
    public TableHeader(TableReader table)
    {
        this.table = table;
        string[]? ngsim = table.HasHeader ? null : ColumnNames.OfNgsimText(table);
        isNgsimText = ngsim is not null;
        var names = ngsim ?? table.Columns;

        bool mayHoldUnits = table.HasHeader && !table.IsMisaligned && !table.HasNumber();
        string?[] below = [.. names.Select((_, column) => mayHoldUnits ? Units.InCell(table.Text(column)) : null)];
        HasRowOfUnits = Array.Exists(below, unit => unit is not null);
        Columns = [.. names.Select((name, column) => new Column(name, below[column] ?? Units.InName(name)))];
    }

    public IReadOnlyList<Column> Columns { get; }

    /// <summary>Whether the first row below the header holds the columns' units.</summary>
    public bool HasRowOfUnits { get; }

    public string NameInSentence(int column) =>
        table.HasHeader || isNgsimText ? Columns[column].Name : $"column {Columns[column].Name}";

    public IEnumerable<string> Notes()
    {
        if (!table.HasHeader)
        {
            string naming = isNgsimText ? "were read in NGSIM's order" : "go by number";
            yield return $"The file has no header, so its columns {naming}.";
        }

        if (table.HeaderLine > 1)
        {
            yield return $"The table starts on line {table.HeaderLine}; what stands above it was passed over.";
        }

        if (table.HasRowNames)
        {
            yield return "The header is one cell short, so the first column was taken for the rows' names.";
        }

        if (HasRowOfUnits)
        {
            yield return "The row below the header was taken for the columns' units.";
        }
    }
}
