namespace FtlOrleans.Reports;

/// <summary>What a column holds. Each kind has its own method in <see cref="TableWriter"/>.</summary>
internal enum ColumnKind
{
    Number,
    Whole,
    Word,
    Flag,
}

/// <summary>A column of a result table.</summary>
internal sealed record TableColumn(string Name, ColumnKind Kind = ColumnKind.Number);
