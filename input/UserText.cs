using System.Globalization;

namespace FtlOrleans.Input;

/// <summary>Makes what a user typed safe to show.</summary>
public static class UserText
{
    /// <summary>
    /// The text with everything that could steer a terminal or break a line written as an escape, such as
    /// <c>\u001b</c>.
    /// </summary>
    public static string Printable(string text) =>
        text.Any(Steers) ? string.Concat(text.Select(c => Steers(c) ? $"\\u{(int)c:x4}" : c.ToString())) : text;

    private static bool Steers(char c) =>
        char.GetUnicodeCategory(c)
            is UnicodeCategory.Control or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator
        || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');
}
