namespace FtlOrleans.Specs;

/// <summary>
/// Inside brackets YAML splits <c>0,5</c> in two. Where that was probably one number, the halves are put together
/// again, so that it is refused with a hint and never read as 0 and 5.
/// </summary>
internal static class DecimalCommas
{
    /// <summary>The digits that would be a value's whole part if the comma before it were decimal, or null.</summary>
    /// <param name="text">The whole spec.</param>
    /// <param name="start">Where in it the value starts.</param>
    /// <param name="value">The value, such as the 5 of <c>[0,5]</c>.</param>
    public static string? DigitsBefore(string text, int start, string value)
    {
        int comma = start - 1;
        if (comma < 1 || comma >= text.Length || text[comma] != ',')
        {
            return null;
        }

        if (value.Length == 0 || !char.IsAsciiDigit(value[0]) || value.Contains('.'))
        {
            return null;
        }

        int beforeDigits = text.AsSpan(0, comma).LastIndexOfAnyExceptInRange('0', '9');
        int firstDigit = beforeDigits + 1;
        bool followsWholeNumber = beforeDigits >= 0 && firstDigit < comma && text[beforeDigits] != '.';
        return followsWholeNumber ? text[firstDigit..comma] : null;
    }

    /// <summary>
    /// Rejoins the halves in a list: <c>[0,5, 1,5]</c>, whose other commas have spaces, and <c>[0,01]</c>, but not
    /// <c>[1,2,3]</c>.
    /// </summary>
    public static List<Node> Rejoin(List<Node> items)
    {
        if (!Enumerable.Range(0, items.Count).Any(i => MayBeSecondHalf(items, i)))
        {
            return items;
        }

        bool comeInPairs = ComeInPairs(items);
        List<Node> joined = [];
        for (int i = 0; i < items.Count; i++)
        {
            if (MayBeSecondHalf(items, i) && items[i] is ScalarNode half && (comeInPairs || HasLeadingZero(half)))
            {
                joined[^1] = Join((ScalarNode)joined[^1], half);
            }
            else
            {
                joined.Add(items[i]);
            }
        }

        return joined;
    }

    /// <summary>Rejoins <c>{to: 0,6}</c>, where YAML sees a key 6 with no value, and says whether it did.</summary>
    public static bool TryRejoin(List<MapEntry> entries, ScalarNode key, Node value)
    {
        bool mayBeSecondHalf = key.DigitsBeforeComma is not null && value is ScalarNode { Text: "" };
        if (!mayBeSecondHalf || entries.Count == 0 || entries[^1].Value is not ScalarNode firstHalf)
        {
            return false;
        }

        entries[^1] = entries[^1] with { Value = Join(firstHalf, key) };
        return true;
    }

    private static bool MayBeSecondHalf(List<Node> items, int index) =>
        index > 0 && items[index] is ScalarNode { DigitsBeforeComma: not null } && items[index - 1] is ScalarNode;

    /// <summary>Whether the commas without a space look decimal, since no two of them follow each other.</summary>
    private static bool ComeInPairs(List<Node> items)
    {
        // A list with a decimal point has no decimal commas. In a list that wraps, a line's end is no telling space.
        bool IsWholeOnFirstLine(Node item) =>
            item is ScalarNode scalar && !scalar.Text.Contains('.') && item.Place == items[0].Place;

        bool IsThirdInARow(int index) => MayBeSecondHalf(items, index) && MayBeSecondHalf(items, index - 1);

        return items.Count > 2
            && !Enumerable.Range(0, items.Count).Any(IsThirdInARow)
            && items.All(IsWholeOnFirstLine);
    }

    private static bool HasLeadingZero(ScalarNode half) => half.Text is ['0', >= '0' and <= '9', ..];

    private static ScalarNode Join(ScalarNode first, ScalarNode second) =>
        first with { Text = Problems.Excerpt($"{first.Text},{second.Text}") };
}
