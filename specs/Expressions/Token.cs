namespace FtlOrleans.Specs;

/// <summary>A number, a name or a symbol of an expression.</summary>
/// <param name="Kind">Which of them it is.</param>
/// <param name="Text">Its plain spelling, such as <c>rho</c> for ρ.</param>
/// <param name="Offset">Where in the expression's text it starts.</param>
internal sealed record Token(TokenKind Kind, string Text, int Offset)
{
    /// <summary>Whether a value can end with it, so that an operator must follow.</summary>
    public bool EndsValue => Kind is TokenKind.Number or TokenKind.Name || Text == ")";

    public bool IsComparison => Text is "<" or "<=" or ">" or ">=" or "==" or "!=";

    /// <summary>How an error refers to it.</summary>
    public string Shown => $"'{Problems.Excerpt(Text)}'";
}

internal enum TokenKind
{
    Number,
    Name,
    Symbol,

    /// <summary>A character that the language does not have.</summary>
    Stray,
}
