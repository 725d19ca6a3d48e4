using System.Text.RegularExpressions;

namespace FtlOrleans.Reports;

/// <summary>Turns the words of a spec and a terminal into those of a page: <c>mu = 1</c> becomes μ = 1.</summary>
public static partial class Notation
{
    private const char NoBreakSpace = '\u00a0';

    /// <summary>The text with the paper's symbols, and with no place for a line to break within a formula.</summary>
    public static string Typeset(string text) => Relation().Replace(
        Key().Replace(text, key => SymbolOf(key.Value)),
        relation => relation.Value.Replace(' ', NoBreakSpace));

    private static string SymbolOf(string key) => key switch
    {
        "mu" => "μ",
        "epsilon" => "ε",
        "nu" => "ν",
        "sigma2" => "σ²",
        "knudsen" => "κ",
        _ => "ρ",
    };

    /// <summary>A key before a colon, as in <c>knudsen: 0</c>, is something to type, and so stays.</summary>
    [GeneratedRegex(@"\b(mu|epsilon|nu|sigma2|knudsen|rho)\b(?!:)")]
    private static partial Regex Key();

    [GeneratedRegex(" [=±<>≤≥] ")]
    private static partial Regex Relation();
}
