using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace FtlOrleans.Specs;

/// <summary>Numbers as people type them, in any locale: <c>1e-4</c>, <c>.5</c>, <c>100_000</c>, <c>20%</c>.</summary>
public static partial class TypedNumber
{
    private const NumberStyles Style = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    /// <summary>The finite number that the text spells, with no negative zero, or null.</summary>
    public static double? Parse(string text)
    {
        string plain = Plain(text);
        if (plain.EndsWith('%'))
        {
            // Moving the exponent keeps 7% exactly 0.07, which a division would not.
            string[] parts = plain[..^1].TrimEnd().Split(['e', 'E'], 2);
            plain = short.TryParse(parts.ElementAtOrDefault(1) ?? "0", out short exponent) ? $"{parts[0]}e{exponent - 2}" : "";
        }

        return double.TryParse(plain, Style, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value + 0.0 : null;
    }

    /// <summary>A whole number with all of its up to 20 digits, where a double would round, or null.</summary>
    public static ulong? ParseWhole(string text) =>
        ulong.TryParse(Plain(text), Style, CultureInfo.InvariantCulture, out ulong value) ? value : null;

    /// <summary>The shortest text that reads back as the same number.</summary>
    public static string Show(double value) =>
        value.ToString("R", CultureInfo.InvariantCulture).Replace("E-0", "E-", StringComparison.Ordinal)
            .Replace("E+", "E", StringComparison.Ordinal)
            .Replace('E', 'e');

    public static string ShowCount(double count) =>
        count < 1e15 ? count.ToString("N0", CultureInfo.InvariantCulture) : "more than 1e15";

    /// <summary>Whether a count such as <c>100.000</c> may have a point between its thousands.</summary>
    public static bool HasPointedThousands(string text) => text.Contains('.') && PointedThousands().IsMatch(text.Trim());

    /// <summary>Why the text is no number, and what was probably meant.</summary>
    public static string Diagnose(string text, bool whole)
    {
        string plain = Plain(Problems.Excerpt(text));
        string pointed = plain.Replace(',', '.'), ungrouped = string.Concat(plain.Where(c => char.IsAsciiDigit(c) || c == '-'));
        string[] parts = plain.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        string list = $"[{string.Join(", ", parts)}]";
        return plain.ToLowerInvariant().TrimStart('+', '-', '.') switch
        {
            "true" or "false" or "yes" or "no" or "on" or "off" => "is a boolean, not a number.",
            "nan" => "is not a number (NaN). Use a finite one.",
            "inf" or "infinity" or "∞" => "is infinite. Use a finite number.",
            _ when double.TryParse(plain, Style, CultureInfo.InvariantCulture, out _) =>
                "is so large that it is infinite. Use a finite number.",
            _ when Thousands().IsMatch(plain) && (whole || Parse(pointed) is null) =>
                $"has separators between its digits. Did you mean {ungrouped}? For several values, write {list}.",
            _ when !whole && Parse(pointed) is not null => $"has a decimal comma. Did you mean {pointed}? For two values, write {list}.",
            _ when parts.Length > 1 && parts.All(part => Parse(part) is not null) => $"is not one number. Did you mean the list {list}?",
            _ when plain.Split('/') is [var top, var bottom] && Parse(top) / Parse(bottom) is { } quotient && double.IsFinite(quotient) =>
                $"is a fraction. Did you mean {Show(quotient)}?",
            _ when plain.Split(["..", ":", "-"], StringSplitOptions.None) is { Length: 2 or 3 } ends
                && ends.All(end => Parse(end) is not null) =>
                "is not a number. Write a range as {from: 0, to: 1, step: 0.25}.",
            _ when plain.IndexOf('#') > 0 => "is not a number. A comment needs a space before its #.",
            _ => "is not a number. Write one as 0.25, 1e-4 or 100_000.",
        };
    }

    private static string Plain(string text)
    {
        string plain = (Ascii.IsValid(text) ? text : string.Concat(text.Select(InAscii))).Trim();
        return plain.Contains('_') ? Underscore().Replace(plain, "") : plain;
    }

    /// <summary>What word processors and other keyboards make of a number's characters.</summary>
    private static char InAscii(char c) => c switch
    {
        '\u2212' or '\u2013' => '-',
        '“' or '”' or '„' or '‘' or '’' or '\u200b' or '\u200e' or '\ufeff' => ' ',
        >= '\uff01' and <= '\uff5e' => (char)(c - '\uff01' + '!'),
        _ => char.IsWhiteSpace(c) ? ' ' : c,
    };

    [GeneratedRegex("(?<=[0-9])_(?=[0-9])")]
    private static partial Regex Underscore();

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}([,.' ][0-9]{3})+$")]
    private static partial Regex Thousands();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex PointedThousands();
}
