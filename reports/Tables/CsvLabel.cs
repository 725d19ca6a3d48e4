using System.Buffers;
using System.Globalization;

namespace FtlOrleans.Reports;

/// <summary>Writes a user's text as a field of CSV that a spreadsheet shows and never runs.</summary>
internal static class CsvLabel
{
    private static readonly SearchValues<char> Separators = SearchValues.Create(",;\"\t\r\n");

    public static string Escape(string text)
    {
        // A spreadsheet splits at semicolons in some locales, and would then find a formula inside a label too.
        string harmless = string.Join(';', text.Split(';').Select(Defuse));
        bool needsQuotes = harmless.AsSpan().ContainsAny(Separators);
        return needsQuotes ? $"\"{harmless.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : harmless;
    }

    /// <summary>Puts an apostrophe before what would start a formula. A number such as −1 is none.</summary>
    private static string Defuse(string text)
    {
        bool startsFormula = text.AsSpan().TrimStart() is ['=' or '+' or '-' or '@' or '＝' or '＋' or '－' or '＠', ..];
        bool isNegativeNumber = text is ['-', >= '0' and <= '9', ..]
            && double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _);
        return startsFormula && !isNegativeNumber ? $"'{text}" : text;
    }
}
