namespace FtlOrleans.Specs;

/// <summary>
/// Goes through the characters of a spec's lines for the <see cref="Proofreader"/>. It follows brackets and counts
/// values, so that a spec past the limits is refused before it is parsed. It turns JSON's comments and pasted no-break
/// spaces into plain spaces.
/// </summary>
internal sealed class LineScanner(Problems problems)
{
    private readonly Stack<OpenBracket> brackets = new();
    private int values;
    private bool inBlockComment;

    public bool InBrackets => brackets.Count > 0;

    public OpenBracket? Innermost => InBrackets ? brackets.Peek() : null;

    /// <summary>Scans the next line, given without its indentation, and changes it in place.</summary>
    public void Scan(Span<char> line, Place place)
    {
        if (!InBrackets && line[0] != '{')
        {
            CountValue(place);
        }

        // The last character that meant something. A line starts as a value does after a colon.
        char previous = ':';
        int at = 0;
        while (at < line.Length)
        {
            char character = line[at];
            if (inBlockComment || (character == '/' && StartsJsonComment(line, at, previous)))
            {
                at += BlankJsonComment(line[at..]);
            }
            else if (character == '#' && FollowsSpace(line, at))
            {
                return;
            }
            else if (char.IsWhiteSpace(character))
            {
                line[at] = ' ';
                at++;
            }
            else if (character is '&' or '!' && ValueMayFollow(previous))
            {
                at += AnchorOrTagLength(line[at..]);
            }
            else if (character is '"' or '\'' && ValueMayFollow(previous))
            {
                at += QuotedLength(line[at..]);
                previous = character;
            }
            else
            {
                FollowPunctuation(character, previous, place);
                previous = character;
                at++;
            }
        }
    }

    private static bool FollowsSpace(ReadOnlySpan<char> line, int at) => at == 0 || line[at - 1] is ' ' or '\t';

    /// <summary>The length of the <c>&amp;anchor</c> or <c>!tag</c> that a text starts with.</summary>
    private static int AnchorOrTagLength(ReadOnlySpan<char> text)
    {
        int end = text.IndexOfAny(" \t,]}");
        return end >= 0 ? end : text.Length;
    }

    /// <summary>The length of the quotation that a text starts with: all of the text if it is not closed.</summary>
    private static int QuotedLength(ReadOnlySpan<char> text)
    {
        char quote = text[0];
        for (int at = 1; at < text.Length; at++)
        {
            bool isEscape = quote == '"' ? text[at] == '\\' : text[at..].StartsWith("''");
            if (isEscape)
            {
                at++;
            }
            else if (text[at] == quote)
            {
                return at + 1;
            }
        }

        return text.Length;
    }

    private bool ValueMayFollow(char previous) =>
        previous is ':' or '-' || (InBrackets && previous is ',' or '[' or '{');

    /// <summary>Whether a slash starts a <c>//</c> or <c>/*</c> comment, and is not part of a path or a URL.</summary>
    private bool StartsJsonComment(ReadOnlySpan<char> line, int at, char previous)
    {
        if (line[at..] is not ['/', '/' or '*', ..])
        {
            return false;
        }

        return at == 0 || (InBrackets && (FollowsSpace(line, at) || previous == ','));
    }

    /// <summary>Blanks the comment that the rest of a line starts with or is inside, and gives its length.</summary>
    private int BlankJsonComment(Span<char> rest)
    {
        int length = rest.Length;
        if (inBlockComment || rest[1] == '*')
        {
            int close = rest.IndexOf("*/");
            inBlockComment = close < 0;
            if (!inBlockComment)
            {
                length = close + "*/".Length;
            }
        }

        rest[..length].Fill(' ');
        return length;
    }

    private void FollowPunctuation(char character, char previous, Place place)
    {
        if (character is '[' or '{' && (InBrackets || ValueMayFollow(previous)))
        {
            brackets.Push(new(character, place.Line));
            if (brackets.Count > Limits.Depth)
            {
                throw problems.Fatal(place,
                    $"brackets are nested deeper than the limit of {Limits.Depth} levels, or are never closed.");
            }
        }
        else if (InBrackets && character == ',')
        {
            CountValue(place);
        }
        else if (InBrackets && character == brackets.Peek().Closing)
        {
            brackets.Pop();
        }
    }

    private void CountValue(Place place)
    {
        values++;
        if (values > Limits.TypedValues)
        {
            throw problems.Fatal(place,
                $"the spec lists more values than the limit of {Limits.TypedValues:N0}. "
                + "Use ranges, or split the sweep.");
        }
    }
}
