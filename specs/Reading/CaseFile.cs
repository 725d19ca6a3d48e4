using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Turns a table with one case a row into the maps that a list of cases would hold.</summary>
internal sealed class CaseFile(Fields spec, Parameter[] parameters, Problems problems)
{
    /// <summary>The rows of the file that a spec in this folder names. With no folder, no file is touched.</summary>
    public List<Node> Read(ScalarNode file, string? folder)
    {
        if (folder is null)
        {
            problems.Error(file.Place, $"cases cannot name a file ({file.Shown}) in a spec that is given as text. "
                + "List the cases in the spec, or run it from its file with ftl, which does that for you.");
            return [];
        }

        // A --set has no line, and its path is meant from where the command was typed. A spec may come from Windows.
        string name = file.Text.Trim(), meant = Path.Combine(file.Place.Line > 0 ? folder : "", name);
        string path = new[] { meant, Path.Combine(folder, name.Replace('\\', '/')) }.FirstOrDefault(File.Exists) ?? meant;
        try
        {
            using var stream = TextFile.Open(path);
            return ReadRows(new(SpecText.Bounded(stream, path), path, isKnown: column => Vocabulary.Case.IndexOf(column) >= 0));
        }
        catch (BadInputException bad)
        {
            problems.Error(file.Place, $"cases: {bad.Message}");
            return [];
        }
    }

    /// <summary>pandas and R write their row numbers as a first column with no name.</summary>
    private static bool IsRowNumber(string name, int column) => column == 0 && name is "" or "Unnamed: 0";

    private Parameter? AxisNamed(string column) => parameters.ElementAtOrDefault(Vocabulary.Case.IndexOf(column));

    private List<Node> ReadRows(TableReader table)
    {
        var header = new Place(table.Source, (int)table.HeaderLine);
        if (!table.HasHeader)
        {
            problems.Error(header, "the table of cases has no header. Name each column's axis on the first line, as in p,mu.");
            return [];
        }

        var columns = table.Columns.Index().Where(column => !IsRowNumber(column.Item, column.Index))
            .Select(column => (column.Index, Key: new ScalarNode(header, column.Item), Axis: AxisNamed(column.Item)))
            .ToList();
        List<Node> rows = [];
        while (rows.Count <= Limits.Cases && table.Read())
        {
            var place = new Place(table.Source, (int)table.Line);
            List<Entry> entries = [];
            foreach (var (column, key, axis) in columns)
            {
                // An empty cell takes the spec's own value. Where there is none it is an error, never a silent default.
                string text = table.Text(column);
                if (text != "" || (axis is null ? key.Text != "" : spec[axis.Name] is null))
                {
                    bool numeric = axis?.Range is not null;
                    entries.Add(new(key, new ScalarNode(place, numeric ? WithDecimalPoint(table, column, text) : text)));
                }
            }

            rows.Add(new MapNode(place, entries));
        }

        return rows;
    }

    /// <summary>A table shows its decimal mark, so unlike a spec it may use commas.</summary>
    private static string WithDecimalPoint(TableReader table, int column, string text) =>
        table.TryNumber(column, out double value) ? TypedNumber.Show(value) : text.EndsWith('%') ? text.Replace(',', '.') : text;
}
