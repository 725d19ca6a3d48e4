namespace FtlOrleans.Specs;

/// <summary>Why an expression cannot be parsed, with the way out, and the offset in its text to point at.</summary>
internal sealed record ExpressionFault(int Offset, string Cause)
{
    private const string AboutLogic = "Comparisons are 1 or 0: write x * y for 'and', max(x, y) for 'or'.";

    public static ExpressionFault TooLong { get; } = new(0,
        $"the expression is longer than the limit of {Limits.ExpressionLength:N0} characters. Name its parts in let.");

    /// <summary>The first number that is too large or bracket that is too deep, or null.</summary>
    public static ExpressionFault? PastLimits(Token[] tokens)
    {
        int depth = 0;
        foreach (var token in tokens)
        {
            if (token.Kind == TokenKind.Number && TypedNumber.Parse(token.Text) is null)
            {
                return new(token.Offset, $"{token.Shown} is so large that it is infinite. Use a finite number.");
            }

            depth += token.Text switch { "(" => 1, ")" => -1, _ => 0 };
            if (depth > Limits.ExpressionDepth)
            {
                return new(token.Offset,
                    $"brackets are nested deeper than the limit of {Limits.ExpressionDepth}. Name some parts in let.");
            }
        }

        return null;
    }

    /// <summary>Works out what went wrong from the token that the grammar stopped at, and the one before.</summary>
    public static ExpressionFault Explain(Token[] tokens, int stoppedAt)
    {
        var previous = stoppedAt > 0 ? tokens[stoppedAt - 1] : null;
        if (stoppedAt < tokens.Length)
        {
            return new(tokens[stoppedAt].Offset, WhyMisplaced(tokens[stoppedAt], previous));
        }

        if (previous is null)
        {
            return new(0, "there is only a comment here. Write an expression.");
        }

        return previous.EndsValue
            ? new(LastUnclosed(tokens).Offset, "this '(' is never closed. Add its ')'.")
            : new(previous.Offset, $"the expression ends with {previous.Shown}. Add a value after it.");
    }

    private static string WhyMisplaced(Token token, Token? previous)
    {
        if (token.Kind == TokenKind.Stray)
        {
            return $"{token.Shown} has no meaning in an expression. {InPlaceOf(token.Text)}";
        }

        if (previous is not { EndsValue: true })
        {
            return token.Text == "*" && previous?.Text == "*"
                ? "'**' is no operator. Write a power as x^2."
                : $"a value is missing before {token.Shown}. Add a number or a name.";
        }

        return token switch
        {
            { Text: ")" } => "this ')' closes nothing. Remove it, or add its '('.",
            { Text: "," } => "a comma only parts a function's arguments. Write a decimal with a point, as in 0.5.",
            { Text: "and" or "or" } => $"{token.Shown} is no operator. {AboutLogic}",
            { IsComparison: true } => "comparisons cannot be chained. Write x < y < z as (x < y) * (y < z).",
            _ => $"an operator is missing between {previous.Shown} and {token.Shown}. To multiply, write *.",
        };
    }

    private static string InPlaceOf(string stray) => stray switch
    {
        "=" => "To compare, write ==. To name a value, use let.",
        "&" or "|" or "!" => $"{AboutLogic} An absolute value is abs(x).",
        "?" or ":" => "Write a choice as if(test, yes, no).",
        "[" or "]" or "{" or "}" => "Use round brackets.",
        "²" or "³" => "Write a power as x^2.",
        ";" => "Part a function's arguments with commas.",
        "%" => "Write 20% as 0.2.",
        _ => "Use numbers, names, + - * / ^, comparisons and round brackets.",
    };

    private static Token LastUnclosed(Token[] tokens)
    {
        var open = new Stack<Token>();
        foreach (var token in tokens)
        {
            if (token.Text == "(")
            {
                open.Push(token);
            }
            else if (token.Text == ")")
            {
                open.Pop();
            }
        }

        return open.Peek();
    }
}
