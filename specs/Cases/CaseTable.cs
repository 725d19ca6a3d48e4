using System.Globalization;
using System.Text;
using FtlOrleans.Input;

namespace FtlOrleans.Specs;

/// <summary>The rows of a design as text. It objects to whatever it passes over or could read in two ways.</summary>
internal sealed class CaseTable(CaseSource source, Vocabulary axes, Func<string, bool> takesNumbers, Problems problems)
{
    /// <summary>The name of each column, with the place where it was typed.</summary>
    public ScalarNode[] Keys { get; private set; } = [];

    public List<CaseRow> Rows { get; } = [];

    public bool IsWorkbook { get; private set; }

    /// <summary>Reads the file. One row past the limit is enough to refuse it.</summary>
    public void Read(string path)
    {
        var table = Open(path);
        var header = new Place(path, (int)table.HeaderLine);
        if (source.Columns is null && !table.HasHeader)
        {
            problems.Error(header, "the table of cases has no header. Name each column's axis on the first line, "
                + $"as in p,mu, or write cases as {CaseSource.Example}.");
            return;
        }

        Keys = source.Columns ?? [.. table.Columns.Select(name => new ScalarNode(header, name))];
        bool[] isAxis = [.. table.Columns.Select(axes.Contains)];
        bool[] isNumeric = [.. table.Columns.Select(takesNumbers)];
        while (Rows.Count <= Limits.Cases && table.Read())
        {
            string[] cells = [.. Enumerable.Range(0, Keys.Length).Select(table.Text)];
            if (!IsHeader(table, cells, isAxis, isNumeric))
            {
                Rows.Add(new(PlaceOf(table), WithDecimalPoints(table, cells, isNumeric)));
            }
        }

        WarnOfDoubts(table);
    }

    private static Place PlaceOf(TableReader table) => new(table.Source, (int)table.Line);

    /// <summary>A table shows its decimal mark, so unlike a spec it may use commas.</summary>
    private static string[] WithDecimalPoints(TableReader table, string[] cells, bool[] isNumeric)
    {
        for (int column = 0; column < cells.Length; column++)
        {
            if (isNumeric[column] && table.TryNumber(column, out double value))
            {
                cells[column] = TypedNumber.Show(value);
            }
            else if (isNumeric[column] && cells[column].EndsWith('%'))
            {
                cells[column] = cells[column].Replace(',', '.');
            }
        }

        return cells;
    }

    private TableReader Open(string path)
    {
        using var stream = TextFile.Open(path);
        var request = new TableRequest(axes.Contains)
        {
            Sheet = source.Sheet,
            SheetSyntax = "cases: {file: FILE, sheet: NAME}",
        };
        var file = TableFile.Open(SpecText.ReadWithinLimit(stream, path), path, request);
        IsWorkbook = file.Sheet is not null;
        var text = file.Text as MemoryStream ?? SpecText.ReadWithinLimit(file.Text, $"{path}, once unpacked");
        string[]? names = source.Columns?.Select(column => column.Text).ToArray();
        return new TableReader(text, path, isKnown: axes.Contains, columns: names);
    }

    /// <summary>Whether a row is a header to pass over: the same one again, or one that the spec replaces.</summary>
    private bool IsHeader(TableReader table, string[] cells, bool[] isAxis, bool[] isNumeric)
    {
        bool namesAxis = table.NextWord(0) >= 0 && cells.Where((_, column) => isAxis[column]).Any(axes.Contains);
        if (source.Columns is null)
        {
            return namesAxis && table.RepeatsHeader();
        }

        if (table.IsShort)
        {
            throw table.Problem($"this row has {table.Filled} cells, but columns names {Keys.Length}.");
        }

        if (table.Line != table.HeaderLine)
        {
            return false;
        }

        if (namesAxis)
        {
            CheckAgainstColumns(table, cells);
            return true;
        }

        return IsHeaderOfAnotherTool(table, cells, isNumeric);
    }

    private void CheckAgainstColumns(TableReader table, string[] header)
    {
        foreach (var (name, key) in header.Zip(Keys))
        {
            if (axes.Contains(name) && Vocabulary.Meaning(name) != Vocabulary.Meaning(key.Text))
            {
                throw table.Problem($"the header calls a column {name}, and columns says otherwise. Keep one of them.");
            }
        }
    }

    /// <summary>Other tools make up names, such as R's V1, V2 and pandas' 0, 1.</summary>
    private bool IsHeaderOfAnotherTool(TableReader table, string[] cells, bool[] isNumeric)
    {
        string[] numeric = [.. cells.Where((_, column) => isNumeric[column])];
        if (numeric.Length > 0 && numeric.All(cell => cell is [var first, ..] && char.IsLetter(first)))
        {
            problems.Warn(PlaceOf(table), "this line was taken for a header, and columns replaces its names.");
            return true;
        }

        var counting = Enumerable.Range(0, cells.Length).Select(index => index.ToString(CultureInfo.InvariantCulture));
        if (cells.Length > 1 && cells.SequenceEqual(counting))
        {
            problems.Warn(PlaceOf(table),
                "this line was taken for a case, but pandas writes such a header. If it is one, remove it.");
        }

        return false;
    }

    private void WarnOfDoubts(TableReader table)
    {
        var doubts = table.Doubts().ToList();
        if (table.ValueAboveHeader is { } line && !doubts.Exists(doubt => doubt.Line < table.HeaderLine))
        {
            doubts.Add((line, $"this line was passed over as a note, since the header is on line {table.HeaderLine}."));
        }

        foreach (var (doubtful, cause) in doubts)
        {
            problems.Warn(new Place(table.Source, (int)doubtful), cause);
        }

        var texts = Rows.SelectMany(row => row.Cells).Concat(table.Columns.Where(name => !axes.Contains(name)));
        if (table.HasLegacyBytes && !texts.All(text => Ascii.IsValid(text)))
        {
            problems.Warn(new Place(table.Source), TextFile.LegacyWarning);
        }
    }
}

/// <summary>A row of a design, with a cell for each column.</summary>
internal sealed record CaseRow(Place Place, string[] Cells);
