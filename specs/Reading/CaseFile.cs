using FtlOrleans.Contracts;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Turns a table with one case a row into the maps that a list of cases would hold.</summary>
internal sealed class CaseFile(Fields topLevel, Parameter[] parameters, Problems problems)
{
    /// <summary>The rows of the file that a spec in this folder names. With no folder, no file is touched.</summary>
    public List<Node> Read(ScalarNode file, string? folder)
    {
        if (folder is null)
        {
            problems.Error(file.Place,
                $"cases cannot name a file ({file.Shown}) in a spec that is given as text. "
                + "List the cases in the spec, or run it from its file with ftl, which does that for you.");
            return [];
        }

        string path = Locate(file, folder);
        try
        {
            using var stream = TextFile.Open(path);
            var bytes = SpecText.ReadWithinLimit(stream, path);
            return ReadRows(new TableReader(bytes, path, isKnown: Vocabulary.Case.Contains));
        }
        catch (BadInputException bad)
        {
            problems.Error(file.Place, $"cases: {bad.Message}");
            return [];
        }
    }

    private static string Locate(ScalarNode file, string folder)
    {
        string name = file.Text.Trim();

        // A --set has no line, and its path is meant from where the command was typed.
        string asTyped = Path.Combine(file.Place.HasLine ? folder : "", name);

        // A spec may come from Windows.
        string withSlashes = Path.Combine(folder, name.Replace('\\', '/'));
        return !File.Exists(asTyped) && File.Exists(withSlashes) ? withSlashes : asTyped;
    }

    /// <summary>pandas and R write their row numbers as a first column with no name.</summary>
    private static bool IsRowNumber(string name, int index) => index == 0 && name is "" or "Unnamed: 0";

    /// <summary>A table shows its decimal mark, so unlike a spec it may use commas.</summary>
    private static string WithDecimalPoint(TableReader table, int index, string text)
    {
        if (table.TryNumber(index, out double value))
        {
            return TypedNumber.Show(value);
        }

        return text.EndsWith('%') ? text.Replace(',', '.') : text;
    }

    private List<Node> ReadRows(TableReader table)
    {
        var header = new Place(table.Source, (int)table.HeaderLine);
        if (!table.HasHeader)
        {
            problems.Error(header,
                "the table of cases has no header. Name each column's axis on the first line, as in p,mu.");
            return [];
        }

        var columns = table.Columns
            .Select((name, index) => new CaseColumn(index, new ScalarNode(header, name), AxisNamed(name)))
            .Where(column => !IsRowNumber(column.Key.Text, column.Index))
            .ToList();

        // One row past the limit is enough to refuse the table.
        List<Node> rows = [];
        while (rows.Count <= Limits.Cases && table.Read())
        {
            rows.Add(ReadRow(table, columns));
        }

        return rows;
    }

    private MapNode ReadRow(TableReader table, List<CaseColumn> columns)
    {
        var place = new Place(table.Source, (int)table.Line);
        List<MapEntry> entries = [];
        foreach (var column in columns)
        {
            string text = table.Text(column.Index);
            if (text == "" && MayBeEmpty(column))
            {
                continue;
            }

            if (column.Axis?.Range is not null)
            {
                text = WithDecimalPoint(table, column.Index, text);
            }

            entries.Add(new(column.Key, new ScalarNode(place, text)));
        }

        return new MapNode(place, entries);
    }

    /// <summary>
    /// An empty cell takes the top level's value. Where there is none it is an error, never a silent default.
    /// A column with no name, as a trailing comma makes, may be empty too.
    /// </summary>
    private bool MayBeEmpty(CaseColumn column) =>
        column.Axis is null ? column.Key.Text == "" : topLevel[column.Axis.Name] is not null;

    private Parameter? AxisNamed(string name) => parameters.ElementAtOrDefault(Vocabulary.Case.IndexOf(name));

    /// <summary>A column of the table. Its axis is null where its name is unknown.</summary>
    private sealed record CaseColumn(int Index, ScalarNode Key, Parameter? Axis);
}
