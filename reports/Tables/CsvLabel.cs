using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace FtlOrleans.Reports;

/// <summary>Writes a user's text as a field of CSV that a spreadsheet shows and never runs.</summary>
internal static partial class CsvLabel
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\t\r\n");

    public static string Escape(string text)
    {
        // A spreadsheet that expects semicolons or tabs misses the quotes, and splits a label there and at its lines.
        string harmless = Part().Replace(text, part => Defuse(part.Value));
        bool needsQuotes = harmless.AsSpan().ContainsAny(Separators);
        return needsQuotes ? $"\"{harmless.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : harmless;
    }

    [GeneratedRegex(@"[^;\t\r\n]+")]
    private static partial Regex Part();

    /// <summary>Puts an apostrophe before what would start a formula. A number such as −1 is none.</summary>
    private static string Defuse(string text)
    {
        bool startsFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        bool isNegativeNumber = text is ['-', >= '0' and <= '9', ..]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return startsFormula && !isNegativeNumber ? $"'{text}" : text;
    }
}
