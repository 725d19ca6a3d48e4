using System.Text;
using System.Text.RegularExpressions;

namespace FtlOrleans.Specs;

/// <summary>
/// Goes through a spec line by line before the YAML parser, which stops at the first slip and often blames the wrong line.
/// It removes what means nothing, and reports and mends the common slips so that the errors after them are found too.
/// </summary>
internal sealed partial class Proofreader(string source, Problems problems)
{
    private readonly Stack<(char Bracket, int Line)> open = new();
    private int number, values;
    private bool inComment;

    /// <summary>The line and the kind of the innermost bracket that is never closed, once the text is read.</summary>
    public (char Bracket, int Line)? Unclosed => open.Count > 0 ? open.Peek() : null;

    private Place Here => new(source, number);

    /// <summary>The text to parse, with every line where it was.</summary>
    public string Read(string text)
    {
        var clean = new StringBuilder(text.Length + 1);
        var rest = text.AsSpan().TrimEnd("\u001a\0");
        while (!rest.IsEmpty)
        {
            int end = rest.IndexOfAny('\r', '\n') is >= 0 and int found ? found : rest.Length;
            number++;
            clean.Append(ReadLine(rest[..end].TrimStart('\ufeff').TrimEnd())).Append('\n');
            rest = rest[Math.Min(rest.Length, end + (rest[end..].StartsWith("\r\n") ? 2 : 1))..];
        }

        return clean.ToString();
    }

    // What a line that sets a key looks like, with the separators of INI and TOML files and of East Asian keyboards.
    [GeneratedRegex(@"^((?:- +)?)([\p{L}\p{N}_^]{1,20})(?::(?=\S)| *[=：] *)")]
    private static partial Regex MistypedKey();

    private ReadOnlySpan<char> ReadLine(ReadOnlySpan<char> line)
    {
        var content = line.TrimStart();
        if (content is [] or ['#', ..])
        {
            return [];
        }

        var indent = line[..^content.Length];
        if (open.Count == 0 && indent.Contains('\t') && content[0] is not ('{' or '/'))
        {
            problems.Error(Here, "this line is indented with a tab, which YAML does not allow. Indent with spaces.");
        }

        if (open.Count == 0 && MistypedKey().IsMatch(content) && MistypedKey().Match(content.ToString()) is var slip
            && Vocabulary.IsKey(slip.Groups[2].Value))
        {
            content = $"{slip.Groups[1]}{slip.Groups[2]}: {content[slip.Length..]}";
            problems.Error(Here, $"a key needs a colon and then a space. Write {Problems.Excerpt(content.ToString())}");
        }

        // Inside brackets indentation means nothing, but YAML would refuse a closing bracket at the margin.
        int width = indent.Length + indent.Count('\t') + (open.Count > 0 ? Limits.Depth : 0);
        char[] mended = [.. new string(' ', width), .. content];
        Scan(mended.AsSpan(width));
        return mended;
    }

    /// <summary>Follows brackets, counts values, blanks JSON's comments, and makes pasted no-break spaces plain.</summary>
    private void Scan(Span<char> line)
    {
        char quote = '\0', last = ':';
        Count(open.Count == 0 && line[0] != '{' ? 1 : 0);
        for (int at = 0; at < line.Length; at++)
        {
            char c = line[at], next = at + 1 < line.Length ? line[at + 1] : '\0';
            bool spaced = at == 0 || line[at - 1] is ' ' or '\t';
            bool startsValue = last is ':' or '-' || (open.Count > 0 && last is ',' or '[' or '{');
            if (quote != '\0')
            {
                at += (quote, c, next) is ('"', '\\', _) or ('\'', '\'', '\'') ? 1 : 0;
                quote = c == quote && (c, next) != ('\'', '\'') ? '\0' : quote;
            }
            else if (inComment || (c == '/' && next is '/' or '*' && (at == 0 || (open.Count > 0 && (spaced || last == ',')))))
            {
                int close = inComment || next == '*' ? line[at..].IndexOf("*/") : -1, length = close < 0 ? line.Length - at : close + 2;
                inComment = (inComment || next == '*') && close < 0;
                line.Slice(at, length).Fill(' ');
                at += length - 1;
            }
            else if (c == '#' && spaced)
            {
                return;
            }
            else if (char.IsWhiteSpace(c))
            {
                line[at] = ' ';
            }
            else if (c is '&' or '!' && startsValue)
            {
                // An anchor or a tag stands before its value.
                at += line[at..].IndexOfAny(" \t,]}") is >= 0 and int length ? length - 1 : line.Length;
            }
            else
            {
                quote = c is '"' or '\'' && startsValue ? c : '\0';
                Follow(c, startsValue);
                last = c;
            }
        }
    }

    private void Follow(char c, bool startsValue)
    {
        if (c is '[' or '{' && (startsValue || open.Count > 0))
        {
            open.Push((c, number));
            if (open.Count > Limits.Depth)
            {
                throw problems.Fatal(Here, $"brackets are nested deeper than the limit of {Limits.Depth} levels, or are never closed.");
            }
        }
        else if (open.TryPeek(out var inner) && (inner.Bracket, c) is ('[', ']') or ('{', '}'))
        {
            open.Pop();
        }

        Count(c == ',' && open.Count > 0 ? 1 : 0);
    }

    private void Count(int more)
    {
        if ((values += more) > Limits.TypedValues)
        {
            throw problems.Fatal(Here,
                $"the spec lists more values than the limit of {Limits.TypedValues:N0}. Use ranges, or split the sweep.");
        }
    }
}
