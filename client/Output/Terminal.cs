using System.Text.Json;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>All that <c>ftl</c> prints, a line at a time: results on standard output, the rest on standard error.</summary>
internal static class Terminal
{
    public static void Line(string text = "") => Console.Out.WriteLine(UserText.Printable(text));

    public static void Note(string text) => Console.Error.WriteLine(UserText.Printable(text));

    public static void Warn(string text) => Note($"warning: {text}");

    public static void Error(string text) => Note(text);

    /// <summary>Prints aligned columns, the first row being their heads. Rows are never wrapped, so that they can be piped.</summary>
    public static void Table(IEnumerable<IEnumerable<string>> rows)
    {
        string[][] cells = [.. rows.Select(row => row.Select(UserText.Printable).ToArray())];
        int[] widths = [.. cells[0].Select((_, column) => cells.Max(row => row[column].Length))];
        foreach (string[] row in cells)
        {
            Line(string.Join("  ", row.Select((cell, column) => cell.PadRight(widths[column]))).TrimEnd());
        }
    }

    public static void Json(Action<Utf8JsonWriter> write)
    {
        using var output = Console.OpenStandardOutput();
        using (var json = new Utf8JsonWriter(output, new() { Indented = true }))
        {
            write(json);
        }

        output.Write("\n"u8);
    }
}
