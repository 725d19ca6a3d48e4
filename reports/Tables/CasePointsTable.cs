using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each case and each of its points, which leads from a design's rows to their results.</summary>
internal sealed class CasePointsTable(Spec spec) : ResultTable(spec)
{
    public const string Name = "case_points";

    public override TableColumn[] Header => [new("case", ColumnKind.Whole), .. LabelColumns(), PointColumn];

    public override async ValueTask WriteOwnRowsAsync(TableWriter table, CancellationToken cancellation)
    {
        var cases = Spec.Cases;
        for (int index = 0; index < cases.Count; index++)
        {
            string?[] labels = [.. cases.LabelNames.Select(name => cases.LabelOf(index, name))];
            foreach (int point in cases.PointsOf(index))
            {
                table.Whole(index + 1);
                Array.ForEach(labels, table.Label);
                table.Whole(point);
                table.EndRow();
                if (table.IsFull)
                {
                    await table.FlushAsync(cancellation);
                }
            }
        }
    }

    /// <summary>A label whose name is taken, in any letter case as SQL has it, gets <c>_label</c> after it.</summary>
    private IEnumerable<TableColumn> LabelColumns()
    {
        var taken = new HashSet<string>(["case", PointColumn.Name], StringComparer.OrdinalIgnoreCase);
        foreach (string label in Spec.Cases.LabelNames)
        {
            string name = label;
            while (!taken.Add(name))
            {
                name += "_label";
            }

            yield return new(name, ColumnKind.Word);
        }
    }
}
