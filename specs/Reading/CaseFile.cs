using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Turns a table with one case a row into the maps that a list of cases would hold.</summary>
internal sealed class CaseFile(Fields topLevel, Parameter[] parameters, Problems problems)
{
    private readonly Vocabulary axes = Vocabulary.CaseOf(parameters);

    /// <summary>The rows of the file that a spec in this folder names. With no folder, no file is touched.</summary>
    public List<Node> Read(CaseSource source, string? folder)
    {
        var file = source.File;
        if (folder is null)
        {
            problems.Error(file.Place,
                $"cases cannot name a file ({file.Shown}) in a spec that is given as text. "
                + "List the cases in the spec, or run it from its file with ftl, which does that for you.");
            return [];
        }

        var table = new CaseTable(source, axes, name => AxisNamed(name)?.Range is not null, problems);
        try
        {
            table.Read(NamedFile.Locate(file, folder));
        }
        catch (BadInputException bad)
        {
            problems.Error(file.Place, $"cases: {bad.Message}");
            return [];
        }

        var columns = Columns(table, source);
        CheckForTotals(table, columns);
        if (table.IsWorkbook)
        {
            WarnOfEmptyCells(table, columns);
        }

        return [.. table.Rows.Select(row => AsMap(row, columns))];
    }

    /// <summary>pandas and R write their row numbers as a first column with no name.</summary>
    private static bool IsRowNumber(string name, int index) => index == 0 && name is "" or "Unnamed: 0";

    private static bool IsNamed(ScalarNode key, ScalarNode name) => Spelling.Fold(key.Text) == Spelling.Fold(name.Text);

    private static bool EndsInSum(CaseTable table, int column)
    {
        double[] values = [.. table.Rows.Select(row => TypedNumber.Parse(row.Cells[column]) ?? double.NaN)];
        return Math.Abs(values[..^1].Sum() - values[^1]) < SummaryWords.SumTolerance * values[^1];
    }

    /// <summary>The columns that are read. One that is neither an axis nor a label is reported and left out.</summary>
    private List<CaseColumn> Columns(CaseTable table, CaseSource source)
    {
        foreach (var label in source.Labels.Where(label => !table.Keys.Any(key => IsNamed(key, label))))
        {
            problems.Error(label.Place, $"labels names {label.Shown}, but the table of cases has no such column.");
        }

        // A table with no axis at all was not understood, so none of its columns is taken for a label.
        bool hasAxis = table.Keys.Any(key => axes.Contains(key.Text));
        List<CaseColumn> columns = [];
        foreach (var (index, key) in table.Keys.Index())
        {
            var cells = table.Rows.Select(row => row.Cells[index]);
            if (source.Labels.Any(label => IsNamed(key, label)))
            {
                columns.Add(new(index, key, Axis: null));
            }
            else if (AxisNamed(key.Text) is { } axis)
            {
                columns.Add(new(index, key, axis));
            }
            else if (IsRowNumber(key.Text, index) || (key.Text == "" && cells.All(cell => cell == "")))
            {
                continue;
            }
            else if (hasAxis && key.Text != "" && LabelColumns.IsLabel(key.Text, cells, axes))
            {
                columns.Add(new(index, key, Axis: null));
            }
            else
            {
                problems.Error(key.Place, $"unknown key {key.Shown} in a case. {Advice(key.Text)}");
            }
        }

        return columns;
    }

    private string Advice(string name)
    {
        if (Vocabulary.Spec.Contains(name))
        {
            return "It belongs at the top level of the spec.";
        }

        string asLabel = $" If it is a label, write cases as {{file: FILE, labels: [{Problems.Excerpt(name)}]}}.";
        return axes.Advice(name) + (name == "" ? "" : asLabel);
    }

    /// <summary>A row of totals or means below the cases may well hold valid values.</summary>
    private void CheckForTotals(CaseTable table, List<CaseColumn> columns)
    {
        if (table.Rows is not [var first, .., var last])
        {
            return;
        }

        int[] axisIndices = [.. columns.Where(column => column.Axis is not null).Select(column => column.Index)];
        foreach (int index in Enumerable.Range(0, table.Keys.Length).Except(axisIndices))
        {
            string label = last.Cells[index];
            bool isTotal = SummaryWords.IsTotal(label) && !SummaryWords.IsTotal(first.Cells[index]);
            bool isAmongNumbers = Numeral.Of(first.Cells[index]).IsNumber && SummaryWords.IsSummary(label);
            if (isAmongNumbers || (isTotal && axisIndices.Any(axis => EndsInSum(table, axis))))
            {
                problems.Error(last.Place,
                    $"the row '{Problems.Excerpt(label)}' sums up the others, and is no case. Remove it.");
                table.Rows.RemoveAt(table.Rows.Count - 1);
                return;
            }

            if (isTotal)
            {
                problems.Warn(last.Place,
                    $"the row '{Problems.Excerpt(label)}' was taken for a case. If it sums up the others, remove it.");
            }
        }
    }

    /// <summary>A workbook's reader gives nothing for a cell with an error, as it does for an empty one.</summary>
    private void WarnOfEmptyCells(CaseTable table, List<CaseColumn> columns)
    {
        foreach (var column in columns.Where(MayBeEmpty))
        {
            if (table.Rows.Find(row => row.Cells[column.Index] == "") is { } row)
            {
                problems.Warn(row.Place, $"{column.Key.Text} takes the spec's own value here: "
                    + "its cell is empty, holds an error, or has a formula that was never computed.");
            }
        }
    }

    private MapNode AsMap(CaseRow row, List<CaseColumn> columns)
    {
        List<MapEntry> entries = [];
        List<MapEntry> labels = [];
        foreach (var column in columns)
        {
            var entry = new MapEntry(column.Key, new ScalarNode(row.Place, row.Cells[column.Index]));
            if (column.Axis is null)
            {
                labels.Add(entry);
            }
            else if (row.Cells[column.Index] != "" || !MayBeEmpty(column))
            {
                entries.Add(entry);
            }
        }

        if (labels.Count > 0)
        {
            entries.Add(new(new ScalarNode(row.Place, CaseLabels.Key), new MapNode(row.Place, labels)));
        }

        return new MapNode(row.Place, entries);
    }

    /// <summary>
    /// An empty cell takes the top level's value. Where there is none it is an error, never a silent default.
    /// </summary>
    private bool MayBeEmpty(CaseColumn column) =>
        column.Axis is { } axis && (axis.IsOwn || topLevel[axis.Name] is not null);

    private Parameter? AxisNamed(string name) => parameters.ElementAtOrDefault(axes.IndexOf(name));

    /// <summary>A column of the table. Its axis is null where it is a label.</summary>
    private sealed record CaseColumn(int Index, ScalarNode Key, Parameter? Axis);
}
