using System.Text;
using FtlOrleans.Input;

namespace FtlOrleans.Reports;

/// <summary>Measures, wraps, shortens and escapes the text in a plot.</summary>
internal static class SvgText
{
    public const double FontSize = 13;

    /// <summary>Keeps OxyPlot from reading _{ and ^{ as a subscript or a superscript. It is never written.</summary>
    private const string Guard = "\u0001";

    private const int MostWrappedWords = 200;

    /// <summary>A label as OxyPlot must be given it to show it unchanged, cut short to fit the room.</summary>
    public static string Literal(string label, double room) =>
        Shorten(UserText.Printable(label), room, FontSize).Replace("{", Guard + "{", StringComparison.Ordinal);

    /// <summary>Takes out again what <see cref="Literal"/> put in for OxyPlot.</summary>
    public static string Unguarded(string text) => text.Replace(Guard, "", StringComparison.Ordinal);

    public static string Escape(string text) => Markup.Text(UserText.Printable(text)).Html;

    /// <summary>
    /// A slight overestimate for Helvetica and Arial: no font can be measured here, and the reader's may differ.
    /// </summary>
    public static double WidthOf(string text, double size = FontSize) => size * text.Sum(WidthInEms);

    /// <summary>Breaks text between words into lines that fit the room. What is left over is cut off.</summary>
    public static List<string> Wrap(string text, double room, double size, int mostLines)
    {
        List<string> lines = [];
        string[] words = UserText.Printable(text).Split(' ', StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in words.Take(MostWrappedWords))
        {
            bool fits = lines.Count > 0 && WidthOf($"{lines[^1]} {word}", size) <= room;
            if (fits || lines.Count == mostLines)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        return lines.ConvertAll(line => Shorten(line, room, size));
    }

    private static double WidthInEms(char character) => character switch
    {
        '\u0001' or (>= '\u0300' and <= '\u036f') => 0, // The guard, and combining accents.
        ' ' or '.' or ',' or ':' or ';' or 'i' or 'j' or 'l' or 't' or 'f' or 'I' or '/' => 0.3,
        '(' or ')' or 'r' or '-' => 0.36,
        'm' or 'w' or 'M' or 'W' or '%' or '@' or '…' => 1,
        >= '\u2e80' => 1, // East Asian scripts.
        >= 'A' and <= 'Z' => 0.74,
        _ => 0.59,
    };

    private static string Shorten(string text, double room, double size)
    {
        if (WidthOf(text, size) <= room)
        {
            return text;
        }

        var kept = new StringBuilder();
        double used = WidthOf("…", size);
        foreach (var rune in text.EnumerateRunes())
        {
            string character = rune.ToString();
            used += WidthOf(character, size);
            if (used > room)
            {
                break;
            }

            kept.Append(character);
        }

        return kept.Append('…').ToString();
    }
}
