using Pidgin;
using static Pidgin.Parser;
using static Pidgin.Parser<char>;

namespace FtlOrleans.Specs;

/// <summary>
/// Cuts an expression into tokens, and drops its spaces and comments. It never fails: a character that fits nothing
/// becomes a stray token, which the <see cref="Grammar"/> stops at.
/// </summary>
internal static class Tokenizer
{
    /// <summary>What a formula may bring along when it is pasted from a paper.</summary>
    private static readonly Dictionary<string, string> PlainSpellings = new()
    {
        ["ρ"] = "rho",
        ["θ"] = "theta",
        ["Θ"] = "theta",
        ["η"] = "eta",
        ["μ"] = "mu",
        ["\u00b5"] = "mu",
        ["ε"] = "epsilon",
        ["ν"] = "nu",
        ["\u2212"] = "-",
        ["\u2013"] = "-",
        ["×"] = "*",
        ["·"] = "*",
        ["≤"] = "<=",
        ["≥"] = ">=",
        ["≠"] = "!=",
    };

    private static readonly Parser<char, IEnumerable<Token>> Tokens = Build();

    public static Token[] Read(string text) => [.. Tokens.ParseOrThrow(text)];

    private static Parser<char, IEnumerable<Token>> Build()
    {
        var comment = Char('#').Then(AnyCharExcept('\n', '\r').SkipMany());
        var blank = Token(IsBlank).IgnoreResult().Or(comment).SkipMany();

        var digit = Token(char.IsAsciiDigit);
        var digits = digit.Then(digit.Or(Try(Char('_').Then(digit))).SkipMany());
        var mantissa = OneOf(
            digits.Before(Char('.').Then(digits.Optional()).Optional()),
            Try(Char('.').Then(digits)));
        var exponent = Try(OneOf('e', 'E').Then(OneOf('+', '-', '\u2212').Optional()).Then(digits));
        var number = mantissa.Before(exponent.Optional());

        var name = Letter.Then(LetterOrDigit.Or(Char('_')).SkipMany());
        var symbol = OneOf(
            Try(OneOf("<>=!").Then(Char('='))),
            OneOf("+-*/^(),<>\u2212\u2013×·≤≥≠"));
        var stray = Any.Before(Token(char.IsLowSurrogate).Optional());

        var token = OneOf(
            As(TokenKind.Number, number),
            As(TokenKind.Name, name),
            As(TokenKind.Symbol, symbol),
            As(TokenKind.Stray, stray));
        return blank.Then(token.Before(blank).Many());
    }

    /// <summary>A space, or a mark that has no width.</summary>
    private static bool IsBlank(char character) =>
        char.IsWhiteSpace(character) || character is '\u200b' or '\u200e' or '\ufeff';

    private static Parser<char, Token> As<T>(TokenKind kind, Parser<char, T> pattern) => Map(
        (offset, text) => new Token(kind, PlainSpellings.GetValueOrDefault(text, text), offset),
        CurrentOffset,
        pattern.Slice((span, _) => span.ToString()));
}
