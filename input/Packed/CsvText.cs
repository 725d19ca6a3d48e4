using System.Globalization;
using System.Text;

namespace FtlOrleans.Input;

/// <summary>Writes rows of typed cells as CSV with one line for each row. Numbers read back exactly.</summary>
internal static class CsvText
{
    public static IEnumerable<ReadOnlyMemory<byte>> Of(IEnumerable<object?[]> rows)
    {
        var text = new StringBuilder();
        foreach (object?[] row in rows)
        {
            if (Array.Exists(row, cell => cell is not null))
            {
                AppendRow(text, row);
            }

            text.Append('\n');
            if (text.Length >= ChunkStream.ChunkBytes)
            {
                yield return Encoding.UTF8.GetBytes(text.ToString());
                text.Clear();
            }
        }

        yield return Encoding.UTF8.GetBytes(text.ToString());
    }

    private static void AppendRow(StringBuilder text, object?[] row)
    {
        foreach (object? cell in row)
        {
            text.Append(Show(cell)).Append(',');
        }

        // The last cell needs no comma.
        text.Length--;
    }

    private static string Show(object? cell) => cell switch
    {
        null => "",
        DateTime time => time.ToString(time == time.Date ? "yyyy-MM-dd" : "s", CultureInfo.InvariantCulture),
        IFormattable number => number.ToString(null, CultureInfo.InvariantCulture),
        ReadOnlyMemory<byte> bytes => Quoted(Encoding.UTF8.GetString(bytes.Span)),
        _ => Quoted(cell.ToString() ?? ""),
    };

    private static string Quoted(string text)
    {
        string oneLine = text.ReplaceLineEndings(" ").Replace('\0', ' ');
        return $"\"{oneLine.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";
    }
}
