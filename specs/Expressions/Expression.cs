using System.Text;

namespace FtlOrleans.Specs;

/// <summary>An expression whose syntax is sound. Its names have no meaning yet.</summary>
/// <param name="Text">Its one spelling, with even spacing and no comments, as the resolved spec holds it.</param>
/// <param name="Steps">What it computes.</param>
internal sealed record Expression(string Text, IReadOnlyList<Step> Steps)
{
    /// <summary>The expression, or null after one call of <paramref name="refuse"/> with an offset and why.</summary>
    public static Expression? Parse(string text, Action<int, string> refuse)
    {
        Expression? Refused(ExpressionFault fault)
        {
            refuse(fault.Offset, fault.Cause);
            return null;
        }

        if (text.Length > Limits.ExpressionLength)
        {
            return Refused(ExpressionFault.TooLong);
        }

        var tokens = Tokenizer.Read(text);
        if (ExpressionFault.PastLimits(tokens) is { } excess)
        {
            return Refused(excess);
        }

        if (Grammar.Parse(tokens, out int stoppedAt) is not { } steps)
        {
            return Refused(ExpressionFault.Explain(tokens, stoppedAt));
        }

        // The resolved spec is read again, so its spelling must keep the limit too.
        string spelling = Spell(tokens);
        return spelling.Length > Limits.ExpressionLength ? Refused(ExpressionFault.TooLong) : new(spelling, steps);
    }

    /// <summary>Sweeps' ids are hashed from this, so what it writes for given tokens must never change.</summary>
    private static string Spell(Token[] tokens)
    {
        var text = new StringBuilder();
        bool followsValue = false;
        foreach (var token in tokens)
        {
            text.Append(token switch
            {
                { Kind: TokenKind.Number } => TypedNumber.Show(TypedNumber.Parse(token.Text)!.Value),
                { Text: "," } => ", ",
                { Kind: TokenKind.Symbol, Text: not ("(" or ")" or "^") } when followsValue => $" {token.Text} ",
                _ => token.Text,
            });
            followsValue = token.EndsValue;
        }

        return text.ToString();
    }
}
