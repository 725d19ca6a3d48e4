using System.Text;
using System.Text.Json;
using FtlOrleans.Input;

namespace FtlOrleans.Client;

/// <summary>What <c>ftl</c> prints: results on standard output, and the rest on standard error.</summary>
internal static class Terminal
{
    // Asked at the start, since a terminal that has closed no longer looks like one.
    private static bool outputIsScreen;
    private static bool errorIsScreen;

    public static Encoding Utf8 { get; } = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Has files and pipes get UTF-8, whatever the locale or the console's code page.</summary>
    public static void Prepare()
    {
        outputIsScreen = !Console.IsOutputRedirected;
        errorIsScreen = !Console.IsErrorRedirected;
        if (OperatingSystem.IsWindows())
        {
            // Of all encodings, only this shows every character and leaves the console's code page alone.
            Console.OutputEncoding = Encoding.Unicode;
        }

        if (!outputIsScreen)
        {
            Console.SetOut(new StreamWriter(Console.OpenStandardOutput(), Utf8) { AutoFlush = true });
        }

        if (!errorIsScreen)
        {
            Console.SetError(new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true });
        }
    }

    /// <summary>Writes no more to a terminal that has closed, which would fail. Files still get theirs.</summary>
    public static void ForgetScreen()
    {
        if (outputIsScreen)
        {
            Console.SetOut(TextWriter.Null);
        }

        if (errorIsScreen)
        {
            Console.SetError(TextWriter.Null);
        }
    }

    public static void Line(string text = "") => Console.Out.WriteLine(UserText.Printable(text));

    public static void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line(line);
        }
    }

    public static void Note(string text) => Console.Error.WriteLine(UserText.Printable(text));

    public static void Warn(string text) => Note($"warning: {text}");

    public static void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Warn(warning);
        }
    }

    /// <summary>Prints aligned columns under the first row. Rows are never wrapped, so they can be piped.</summary>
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
