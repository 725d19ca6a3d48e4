using System.Text;

namespace FtlOrleans.Specs;

/// <summary>
/// Inside braces YAML ends a value at every comma, so it reads <c>{next: min(a, b)}</c> as <c>next: min(a</c> and a key
/// <c>b)</c> with no value. That can mean nothing else, so the pieces are put together again.
/// </summary>
internal static class SplitCalls
{
    /// <summary>The keys and values of a map in braces, with each call whole.</summary>
    public static IEnumerable<(Node Key, Node Value)> Rejoin(List<(Node Key, Node Value)> pairs)
    {
        int next = 0;
        while (next < pairs.Count)
        {
            var (key, value) = pairs[next];
            next++;
            if (value is ScalarNode { Quoted: false } first && Opened(first) > 0)
            {
                var text = new StringBuilder(first.Text);
                int open = Opened(first);
                while (open > 0 && next < pairs.Count && AsPiece(pairs[next]) is { } piece)
                {
                    text.Append(", ").Append(piece.Text);
                    open += Opened(piece);
                    next++;
                }

                value = first with { Text = text.ToString() };
            }

            yield return (key, value);
        }
    }

    /// <summary>How many more round brackets a text opens than it closes.</summary>
    private static int Opened(ScalarNode scalar) => scalar.Text.AsSpan().Count('(') - scalar.Text.AsSpan().Count(')');

    private static ScalarNode? AsPiece((Node Key, Node Value) pair) =>
        pair is (ScalarNode { Quoted: false } key, ScalarNode { Quoted: false, Text: "" }) ? key : null;
}
