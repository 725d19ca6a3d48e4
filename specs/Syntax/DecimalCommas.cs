namespace FtlOrleans.Specs;

/// <summary>
/// Inside brackets YAML splits <c>0,5</c> in two. Where that was probably one number, the halves are put together again,
/// so that it is refused with a hint and never read as 0 and 5.
/// </summary>
internal static class DecimalCommas
{
    /// <summary>Rejoins <c>[0,5, 1,5]</c>, whose other commas have spaces, and <c>[0,01]</c>, but not <c>[1,2,3]</c>.</summary>
    public static List<Node> Rejoin(List<Node> items)
    {
        bool Split(int i) => i > 0 && items[i] is ScalarNode { BeforeComma: not null } && items[i - 1] is ScalarNode;

        var splits = Enumerable.Range(0, items.Count).Where(Split).ToList();
        if (splits.Count == 0)
        {
            return items;
        }

        // A list with a decimal point in it has no decimal commas, and in one that wraps the line ends are no spaces.
        bool paired = items.Count > 2 && !splits.Any(i => Split(i - 1))
            && items.All(item => item is ScalarNode scalar && !scalar.Text.Contains('.') && item.Place == items[0].Place);
        List<Node> joined = [];
        for (int i = 0; i < items.Count; i++)
        {
            if (Split(i) && items[i] is ScalarNode half && (paired || half.Text is ['0', >= '0' and <= '9', ..]))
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

    /// <summary>Rejoins <c>{to: 0,6}</c>, in which YAML sees a key 6 with no value, and says whether it did.</summary>
    public static bool Rejoin(List<Entry> entries, ScalarNode key, Node value)
    {
        if (key.BeforeComma is null || value is not ScalarNode { Text: "" } || entries is not [.., { Value: ScalarNode whole } last])
        {
            return false;
        }

        entries[^1] = last with { Value = Join(whole, key) };
        return true;
    }

    private static ScalarNode Join(ScalarNode whole, ScalarNode half) =>
        whole with { Text = Problems.Excerpt($"{whole.Text},{half.Text}") };
}
