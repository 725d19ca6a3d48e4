using Pidgin;
using static Pidgin.Parser;
using Steps = System.Collections.Generic.List<FtlOrleans.Specs.Step>;

namespace FtlOrleans.Specs;

/// <summary>
/// Puts an expression's tokens into postfix order.
/// <code>
/// expression = sum [comparison sum]
/// sum        = product {("+" | "-") product}
/// product    = power {("*" | "/") power}
/// power      = {sign} value {"^" {sign} value}      −x^−y^z is −(x^(−(y^z)))
/// value      = number | name | name "(" [expression {"," expression}] ")" | "(" expression ")"
/// </code>
/// Only brackets recurse, so the limit on their depth bounds the stack. Pidgin is used here and in the
/// <see cref="Tokenizer"/> alone, so a spec without expressions never loads it.
/// </summary>
internal static class Grammar
{
    private static readonly Parser<Token, Steps> Nested = Build();
    private static readonly Parser<Token, Steps> Whole = Nested.Before(Parser<Token>.End);

    /// <summary>The steps, or null with the index of the first token that does not fit.</summary>
    public static Steps? Parse(Token[] tokens, out int stoppedAt)
    {
        var result = Whole.Parse(tokens);
        stoppedAt = result.Success ? tokens.Length : result.Error!.ErrorOffset;
        return result.Success ? result.Value : null;
    }

    private static Parser<Token, Steps> Build()
    {
        var nested = Rec(() => Nested);
        var number = Of(TokenKind.Number).Select(token => new Steps { new(token) });
        var arguments = nested.Separated(Symbol(",")).Between(Symbol("("), Symbol(")"));
        var nameOrCall = Map(
            (name, given) => given.HasValue ? Call(name, [.. given.Value]) : [new(name)],
            Of(TokenKind.Name),
            arguments.Optional());
        var value = OneOf(number, nameOrCall, nested.Between(Symbol("("), Symbol(")")));

        var signed = Map((signs, steps) => new SignedValue([.. signs], steps), Symbol("+", "-").Many(), value);
        var power = Map(FromRight, signed, Operand(Symbol("^"), signed).Many());
        var product = Map(FromLeft, power, Operand(Symbol("*", "/"), power).Many());
        var sum = Map(FromLeft, product, Operand(Symbol("+", "-"), product).Many());
        var compared = Operand(Parser<Token>.Token(token => token.IsComparison), sum);
        return Map((left, right) => right.HasValue ? FromLeft(left, [right.Value]) : left, sum, compared.Optional());
    }

    private static Parser<Token, Token> Of(TokenKind kind) => Parser<Token>.Token(token => token.Kind == kind);

    private static Parser<Token, Token> Symbol(params string[] texts) =>
        Parser<Token>.Token(token => texts.Contains(token.Text));

    private static Parser<Token, RightOperand<T>> Operand<T>(Parser<Token, Token> symbol, Parser<Token, T> value) =>
        Map((token, operand) => new RightOperand<T>(token, operand), symbol, value);

    private static Steps Call(Token name, Steps[] arguments) =>
        [.. arguments.SelectMany(steps => steps), new(name, arguments.Length, IsCall: true)];

    private static Steps FromLeft(Steps steps, IEnumerable<RightOperand<Steps>> rest)
    {
        foreach (var operand in rest)
        {
            steps.AddRange(operand.Value);
            steps.Add(new(operand.Operator, Operands: 2));
        }

        return steps;
    }

    /// <summary>All the values come first, and then the signs and powers from the last to the first.</summary>
    private static Steps FromRight(SignedValue first, IEnumerable<RightOperand<SignedValue>> exponents)
    {
        var steps = first.Steps;
        var pending = new Stack<Step>(first.Negations);
        foreach (var exponent in exponents)
        {
            steps.AddRange(exponent.Value.Steps);
            pending.Push(new(exponent.Operator, Operands: 2));
            foreach (var negation in exponent.Value.Negations)
            {
                pending.Push(negation);
            }
        }

        steps.AddRange(pending);
        return steps;
    }

    private sealed record RightOperand<T>(Token Operator, T Value);

    private sealed record SignedValue(Token[] Signs, Steps Steps)
    {
        public IEnumerable<Step> Negations =>
            Signs.Where(sign => sign.Text == "-").Select(sign => new Step(sign, Operands: 1));
    }
}
