using System.Globalization;

namespace FtlOrleans.Specs;

/// <summary>
/// Finds where each character of a value was typed. YAML folds lines, and removes indentation, quotes and escapes, but
/// it keeps all other characters in their order. So those that are no spaces are matched with the document's in turn.
/// </summary>
internal sealed class ScalarSource(ScalarNode scalar)
{
    private readonly string typed = scalar.Document?.Text ?? "";

    /// <summary>Where the character at an offset in the value was typed, or the next one if that is a space.</summary>
    public Place PlaceOf(int offset)
    {
        int rank = scalar.Text.Take(offset).Count(IsVisible);
        int index = VisibleIndices().Skip(rank).FirstOrDefault(scalar.Start);
        return scalar.Document?.PlaceOf(index) ?? scalar.Place;
    }

    /// <summary>
    /// The value with the line ends that YAML folded into spaces put back, so that a comment ends with its line.
    /// </summary>
    public string WithLineEnds()
    {
        if (!scalar.Text.Contains('#') || scalar.Text.Length > Limits.ExpressionLength)
        {
            return scalar.Text;
        }

        char[] text = scalar.Text.ToCharArray();
        var offsets = Enumerable.Range(0, text.Length).Where(offset => IsVisible(text[offset]));
        int previous = scalar.Start;
        foreach (var (offset, index) in offsets.Zip(VisibleIndices()))
        {
            bool startsLine = typed.AsSpan(previous..index).Contains('\n');
            if (startsLine && offset > 0 && !IsVisible(text[offset - 1]))
            {
                text[offset - 1] = '\n';
            }

            previous = index;
        }

        return new(text);
    }

    private static bool IsVisible(char character) => !char.IsWhiteSpace(character);

    /// <summary>The index in the document of each of the value's characters that is no space, and then more.</summary>
    private IEnumerable<int> VisibleIndices()
    {
        int at = SkipAnchorAndTag(scalar.Start);
        char opening = scalar.Quoted && at < typed.Length ? typed[at] : ' ';
        if (opening is '|' or '>')
        {
            at = EndOf(at, "\n");
        }
        else if (opening is '"' or '\'')
        {
            at++;
        }

        while (at < typed.Length)
        {
            var (length, visible) = Decode(at, opening);
            for (int count = 0; count < visible; count++)
            {
                yield return at;
            }

            at += length;
        }
    }

    /// <summary>The length of the character or escape at an index, and how many visible characters it gives.</summary>
    private (int Length, int Visible) Decode(int at, char opening) => (opening, typed[at]) switch
    {
        ('"', '\\') when at + 1 < typed.Length => DecodeEscape(at),
        ('\'', '\'') => (2, 1),
        (' ', '#') when at > 0 && !IsVisible(typed[at - 1]) => (EndOf(at, "\n") - at, 0),
        (_, var character) => (1, IsVisible(character) ? 1 : 0),
    };

    private (int Length, int Visible) DecodeEscape(int at)
    {
        char kind = typed[at + 1];
        int digits = kind switch { 'x' => 2, 'u' => 4, 'U' => 8, _ => 0 };
        if (digits == 0)
        {
            bool isSpace = !IsVisible(kind) || "tnvfrN_LP".Contains(kind);
            return (2, isSpace ? 0 : 1);
        }

        // The YAML parser has read these digits already.
        int code = int.Parse(typed.AsSpan(at + 2, digits), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        if (code > char.MaxValue)
        {
            return (2 + digits, 2);
        }

        return (2 + digits, IsVisible((char)code) ? 1 : 0);
    }

    /// <summary>The index after any <c>&amp;anchor</c> and <c>!tag</c>, and the blanks that follow them.</summary>
    private int SkipAnchorAndTag(int at)
    {
        while (at < typed.Length && (typed[at] is '&' or '!' or '#' || !IsVisible(typed[at])))
        {
            at = IsVisible(typed[at]) ? EndOf(at, typed[at] == '#' ? "\n" : " \t\n") : at + 1;
        }

        return at;
    }

    private int EndOf(int from, string stops)
    {
        int length = typed.AsSpan(from).IndexOfAny(stops);
        return length < 0 ? typed.Length : from + length;
    }
}
