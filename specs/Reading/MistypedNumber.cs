using System.Globalization;
using System.Text.RegularExpressions;

namespace FtlOrleans.Specs;

/// <summary>Works out what was meant by a number that <see cref="TypedNumber"/> refuses, such as <c>0,5</c>.</summary>
internal static partial class MistypedNumber
{
    /// <summary>Whether a count such as <c>100.000</c> may have a point between its thousands.</summary>
    public static bool HasPointedThousands(string text) =>
        text.Contains('.') && PointedThousands().IsMatch(text.Trim());

    /// <summary>Whether the text is a number with a unit of traffic after it, such as <c>30 veh/km</c>.</summary>
    public static bool HasUnit(string text) => NumberWithUnit().IsMatch(Problems.Excerpt(text).Trim());

    /// <summary>Why the text is no number and what was probably meant, in words that follow it in an error.</summary>
    public static string Diagnose(string text, bool mustBeWhole)
    {
        string plain = TypedNumber.Plain(Problems.Excerpt(text));
        return AsNonFiniteOrBoolean(plain)
            ?? AsSeparatedDigits(plain, mustBeWhole)
            ?? AsFraction(plain)
            ?? AsRange(plain)
            ?? AsCommented(plain)
            ?? AsMeasured(plain)
            ?? "is not a number. Write one as 0.25, 1e-4 or 100_000.";
    }

    private static string? AsNonFiniteOrBoolean(string plain) =>
        plain.ToLowerInvariant().TrimStart('+', '-', '.') switch
        {
            "true" or "false" or "yes" or "no" or "on" or "off" => "is a boolean, not a number.",
            "nan" => "is not a number (NaN). Use a finite one.",
            "inf" or "infinity" or "∞" => "is infinite. Use a finite number.",
            _ when double.TryParse(plain, TypedNumber.Style, CultureInfo.InvariantCulture, out _) =>
                "is so large that it is infinite. Use a finite number.",
            _ => null,
        };

    /// <summary>Commas or spaces may set thousands apart, be a decimal mark, or be meant to make a list.</summary>
    private static string? AsSeparatedDigits(string plain, bool mustBeWhole)
    {
        string withPoint = plain.Replace(',', '.');
        bool mayHaveDecimalComma = !mustBeWhole && IsNumber(withPoint);
        string[] parts = plain.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        string list = $"[{string.Join(", ", parts)}]";
        if (mayHaveDecimalComma)
        {
            return $"has a decimal comma. Did you mean {withPoint}? For two values, write {list}.";
        }

        if (GroupedThousands().IsMatch(plain))
        {
            string digits = string.Concat(plain.Where(character => char.IsAsciiDigit(character) || character == '-'));
            return $"has separators between its digits. Did you mean {digits}? For several values, write {list}.";
        }

        return parts.Length > 1 && parts.All(IsNumber) ? $"is not one number. Did you mean the list {list}?" : null;
    }

    private static string? AsFraction(string plain)
    {
        if (plain.Split('/') is not [var top, var bottom]
            || TypedNumber.Parse(top) is not { } numerator
            || TypedNumber.Parse(bottom) is not { } denominator)
        {
            return null;
        }

        double quotient = numerator / denominator;
        return double.IsFinite(quotient) ? $"is a fraction. Did you mean {TypedNumber.Show(quotient)}?" : null;
    }

    /// <summary>Ranges as other languages write them: <c>0..1</c>, <c>0:0.1:1</c>, <c>0-1</c>.</summary>
    private static string? AsRange(string plain)
    {
        string[] parts = plain.Split(["..", ":", "-"], StringSplitOptions.None);
        bool isRange = parts.Length is 2 or 3 && parts.All(IsNumber);
        return isRange ? "is not a number. Write a range as {from: 0, to: 1, step: 0.25}." : null;
    }

    private static string? AsCommented(string plain) =>
        plain.IndexOf('#') > 0 ? "is not a number. A comment needs a space before its #." : null;

    private static string? AsMeasured(string plain) => HasUnit(plain)
        ? "has a unit, but the model is dimensionless. Give a plain number."
        : null;

    private static bool IsNumber(string text) => TypedNumber.Parse(text) is not null;

    [GeneratedRegex(@"^-?[1-9][0-9]{0,2}([,.' ][0-9]{3})+$")]
    private static partial Regex GroupedThousands();

    [GeneratedRegex(
        @"^[0-9][0-9.,e+-]*\s*(\p{L}*\s*(/| per )\s*\p{L}.*|veh.*|cars?|pcu.*|vp[kmh]\p{L}*|km|ft|feet|mi(les?)?|"
        + @"met(er|re)s?|(?-i:m)|s|secs?|seconds?|ms|min(ute)?s?|h|hours?|mph|kph|kmh)$",
        RegexOptions.IgnoreCase)]
    private static partial Regex NumberWithUnit();

    [GeneratedRegex(@"^[1-9][0-9]{0,2}\.[0-9]{3}$")]
    private static partial Regex PointedThousands();
}
