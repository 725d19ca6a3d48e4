using System.Text;
using System.Text.RegularExpressions;

namespace FtlOrleans.Specs;

/// <summary>
/// Goes through a spec line by line before the YAML parser, which stops at the first slip and often blames the wrong
/// line. It removes what means nothing. It reports common slips, such as <c>p=0.5</c>, and mends them so that the
/// errors after them are found too.
/// </summary>
internal sealed partial class Proofreader(string source, Problems problems)
{
    private const char ByteOrderMark = '\ufeff';

    /// <summary>Ctrl+Z and NUL, with which some programs end or pad a file.</summary>
    private const string EndOfFileMarks = "\u001a\0";

    private readonly LineScanner scanner = new(problems);

    /// <summary>The innermost bracket that is never closed, once the text is read.</summary>
    public OpenBracket? Unclosed => scanner.Innermost;

    /// <summary>The text to parse, with every line where it was.</summary>
    public Document Read(string text)
    {
        List<Shift> shifts = [];
        var clean = new StringBuilder(text.Length + 1);
        var rest = text.AsSpan().TrimEnd(EndOfFileMarks);
        for (int number = 1; !rest.IsEmpty; number++)
        {
            var line = TakeLine(ref rest).TrimStart(ByteOrderMark).TrimEnd();
            var mended = Mend(line, new Place(source, number));
            clean.Append(mended).Append('\n');
            int columns = mended.Length - line.Length;
            if (!mended.IsEmpty && columns != shifts.LastOrDefault().Columns)
            {
                shifts.Add(new(number, columns));
            }
        }

        return new(clean.ToString(), PlacesIn(source), shifts);
    }

    private static Func<long, Place> PlacesIn(string source) => line => new Place(source, (int)line);

    /// <summary>Takes the first line off a text, whether it ends in LF, CR LF or CR.</summary>
    private static ReadOnlySpan<char> TakeLine(ref ReadOnlySpan<char> rest)
    {
        var text = rest;
        int end = text.IndexOfAny('\r', '\n');
        if (end < 0)
        {
            rest = [];
            return text;
        }

        int breakLength = text[end..].StartsWith("\r\n") ? 2 : 1;
        rest = text[(end + breakLength)..];
        return text[..end];
    }

    // A key with no space after its colon, or with the separator of an INI or TOML file or an East Asian keyboard.
    // A line of an expression may start with "rho == 1", and that is no slip.
    [GeneratedRegex(@"^(?<dash>(?:- +)?)(?<key>[\p{L}\p{N}_^]{1,20})(?::(?=\S)| *[=：](?!=) *)")]
    private static partial Regex MistypedKey();

    private ReadOnlySpan<char> Mend(ReadOnlySpan<char> line, Place place)
    {
        var content = line.TrimStart();
        bool isMarkdownFence = line.StartsWith("```");
        if (content.IsEmpty || content[0] == '#' || isMarkdownFence)
        {
            return [];
        }

        var indent = line[..^content.Length];
        int width = indent.Length + indent.Count('\t');
        if (scanner.InBrackets)
        {
            // Inside brackets indentation means nothing, but YAML would refuse a closing bracket at the margin.
            width += Limits.Depth;
        }
        else
        {
            bool startsAsJson = content[0] is '{' or '/';
            if (indent.Contains('\t') && !startsAsJson)
            {
                problems.Error(place,
                    "this line is indented with a tab, which YAML does not allow. Indent with spaces.");
            }

            content = MendKey(content, place);
        }

        char[] mended = [.. new string(' ', width), .. content];
        scanner.Scan(mended.AsSpan(width), place);
        return mended;
    }

    private ReadOnlySpan<char> MendKey(ReadOnlySpan<char> content, Place place)
    {
        // Asking first spares the many good lines a copy.
        if (!MistypedKey().IsMatch(content))
        {
            return content;
        }

        var slip = MistypedKey().Match(content.ToString());
        string key = slip.Groups["key"].Value;
        if (!Vocabulary.IsKey(key))
        {
            return content;
        }

        string mended = $"{slip.Groups["dash"].Value}{key}: {content[slip.Length..]}";
        problems.Error(place, $"a key needs a colon and then a space. Write {Problems.Excerpt(mended)}");
        return mended;
    }
}
