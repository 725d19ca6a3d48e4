using System.Globalization;

namespace FtlOrleans.Tests;

/// <summary>Reads the product's tables and the reference ones, which quote nothing.</summary>
internal static class CsvTable
{
    public static List<Row> Read(string path)
    {
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Split(','))];
        return [.. lines.Skip(1).Select(fields => new Row(lines[0].Zip(fields).ToDictionary()))];
    }

    /// <summary>A table of tests/Reference. It is never empty, so that a loop over its rows checks something.</summary>
    public static List<Row> Reference(string name)
    {
        var rows = Read(Path.Combine(Scratch.Repository, "tests", "Reference", name));
        Assert.NotEmpty(rows);
        return rows;
    }
}

internal sealed record Row(Dictionary<string, string> Text)
{
    /// <summary>The number in a column; NaN where the field is empty.</summary>
    public double this[string column] =>
        Text[column] == "" ? double.NaN : double.Parse(Text[column], CultureInfo.InvariantCulture);
}
