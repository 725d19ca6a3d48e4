using System.Text.RegularExpressions;

namespace FtlOrleans.Input;

/// <summary>Recognises text that holds data but is no table, so that the error can name the cause.</summary>
internal static partial class OtherFormats
{
    /// <summary>The format's name, or null if the text may be a table.</summary>
    /// <param name="head">The start of the text.</param>
    /// <param name="isWhole">Whether that is all of it.</param>
    public static string? NameOf(ReadOnlySpan<char> head, bool isWhole)
    {
        // A table may have one line of JSON as a note above it.
        var text = head.Trim();
        if (text is ['[' or '{', ..] && JsonStart().IsMatch(text) && (!isWhole || text[^1] is ']' or '}'))
        {
            return "JSON";
        }

        return text is ['<', ..] && MarkupStart().IsMatch(text) ? "XML or a web page" : null;
    }

    [GeneratedRegex("""^(\[\s*[\[{"\d-]|\{\s*")""")]
    private static partial Regex JsonStart();

    [GeneratedRegex(@"^<(\?xml|!doctype|html|table)", RegexOptions.IgnoreCase)]
    private static partial Regex MarkupStart();
}
