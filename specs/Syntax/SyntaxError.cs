using YamlDotNet.Core;

namespace FtlOrleans.Specs;

/// <summary>Puts the YAML parser's complaints in terms of what was typed.</summary>
internal static class SyntaxError
{
    private const string UnclosedQuote = "a quote opens here and is not closed. Close it.";

    private const string Misaligned =
        "this line does not fit those above it. Check its indentation, its colon and its brackets.";

    /// <summary>Words of the parser's message, and what they mean for the user. The first that fits holds.</summary>
    private static readonly (string Clue, string Cause)[] Causes =
    [
        ("quoted scalar, found wrong indentation", UnclosedQuote),
        ("quoted scalar, found unexpected", UnclosedQuote),
        ("escape", "a backslash inside double quotes starts an escape. Use single quotes, or / in a path."),
        ("found invalid mapping",
            "a key stands where a value was expected. "
            + "Check this line's indentation, or put text with a colon in quotes."),
        ("could not find expected ':'", "a key needs a colon and then a space, as in 'p: 0.5'."),
        ("cannot start any token", "a value cannot start with this character. If it is text, put it in quotes."),
        ("flow", "a comma or a closing bracket is missing, or there is one too many."),
        ("did not find expected key", Misaligned),
        ("did not find expected '-'", Misaligned),
        ("<document", Misaligned),
    ];

    /// <summary>The line to blame, if the parser names one, and the cause.</summary>
    public static (long? Line, string Cause) Explain(Exception error, OpenBracket? unclosed)
    {
        string? cause = KnownCause(error.Message);
        var yaml = error as YamlException;
        if (cause == UnclosedQuote)
        {
            return (yaml?.Start.Line, Invalid(cause));
        }

        // A bracket that opens after the parser has stopped is not what stopped it.
        if (unclosed is { } bracket && (yaml is null || bracket.Line <= yaml.End.Line))
        {
            return (bracket.Line, $"this {bracket.Opening} is never closed. Add its {bracket.Closing}.");
        }

        return (yaml?.End.Line, Invalid(cause ?? yaml?.Message ?? "check its brackets, quotes and indentation."));
    }

    private static string? KnownCause(string message) =>
        Causes.Where(known => message.Contains(known.Clue, StringComparison.OrdinalIgnoreCase))
            .Select(known => known.Cause)
            .FirstOrDefault();

    private static string Invalid(string cause) => $"this is not valid YAML or JSON: {cause}";
}
