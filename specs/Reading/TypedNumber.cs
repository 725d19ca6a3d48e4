using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FtlOrleans.Specs;

/// <summary>Numbers as people type them, in any locale: <c>1e-4</c>, <c>.5</c>, <c>100_000</c>, <c>20%</c>.</summary>
public static partial class TypedNumber
{
    internal const NumberStyles Style =
        NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // The full-width forms of East Asian keyboards stand in the order of ASCII's ! to ~.
    private const char FirstFullWidth = '\uff01';
    private const char LastFullWidth = '\uff5e';

    /// <summary>The finite number that the text spells, with no negative zero, or null.</summary>
    public static double? Parse(string text)
    {
        string plain = Plain(text);
        string? number = plain.EndsWith('%') ? Hundredth(plain[..^1].TrimEnd()) : plain;
        if (!double.TryParse(number, Style, CultureInfo.InvariantCulture, out double value) || !double.IsFinite(value))
        {
            return null;
        }

        // Adding 0 turns −0 into 0.
        return value + 0.0;
    }

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Show(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture)
            .Replace("E-0", "E-", StringComparison.Ordinal)
            .Replace("E+", "E", StringComparison.Ordinal)
            .Replace('E', 'e');

    /// <summary>A count with its thousands set apart, as far as a double keeps all its digits.</summary>
    internal static string ShowCount(double count) =>
        count < 1e15 ? count.ToString("N0", CultureInfo.InvariantCulture) : "more than 1e15";

    /// <summary>A whole number with all of its up to 20 digits, where a double would round, or null.</summary>
    internal static ulong? ParseWhole(string text) =>
        ulong.TryParse(Plain(text), Style, CultureInfo.InvariantCulture, out ulong value) ? value : null;

    /// <summary>The text trimmed, with ASCII for its look-alikes and no underscores between its digits.</summary>
    internal static string Plain(string text)
    {
        string ascii = Ascii.IsValid(text) ? text : string.Concat(text.Select(InAscii));
        string plain = ascii.Trim();
        return plain.Contains('_') ? UnderscoreBetweenDigits().Replace(plain, "") : plain;
    }

    /// <summary>
    /// The text of a hundredth of a number, or null if its exponent is bad. Lowering the exponent keeps 7% exactly
    /// 0.07, which a division would not.
    /// </summary>
    private static string? Hundredth(string number)
    {
        string[] parts = number.Split(['e', 'E'], 2);
        string exponentText = parts.Length > 1 ? parts[1] : "0";
        return short.TryParse(exponentText, out short exponent) ? $"{parts[0]}e{exponent - 2}" : null;
    }

    /// <summary>Undoes what word processors and other keyboards make of a number's characters.</summary>
    private static char InAscii(char character) => character switch
    {
        // The minus sign and the en dash.
        '\u2212' or '\u2013' => '-',

        // Curly quotes, and marks that have no width.
        '“' or '”' or '„' or '‘' or '’' or '\u200b' or '\u200e' or '\ufeff' => ' ',
        >= FirstFullWidth and <= LastFullWidth => (char)(character - FirstFullWidth + '!'),
        _ => char.IsWhiteSpace(character) ? ' ' : character,
    };

    [GeneratedRegex("(?<=[0-9])_(?=[0-9])")]
    private static partial Regex UnderscoreBetweenDigits();
}
