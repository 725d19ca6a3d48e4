using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>The words and operators that expressions have built in.</summary>
internal static class Language
{
    public const string Density = "rho";

    public static IReadOnlyDictionary<string, Function> Functions { get; } = new Dictionary<string, Function>
    {
        ["sqrt"] = new(Operation.Sqrt, "x"),
        ["exp"] = new(Operation.Exp, "x"),
        ["log"] = new(Operation.Log, "x"),
        ["abs"] = new(Operation.Abs, "x"),
        ["min"] = new(Operation.Min, "x", "y"),
        ["max"] = new(Operation.Max, "x", "y"),
        ["if"] = new(Operation.If, "test", "yes", "no"),
    };

    public static IReadOnlyDictionary<string, Operation> Operators { get; } = new Dictionary<string, Operation>
    {
        ["+"] = Operation.Add,
        ["-"] = Operation.Subtract,
        ["*"] = Operation.Multiply,
        ["/"] = Operation.Divide,
        ["^"] = Operation.Power,
        ["<"] = Operation.Less,
        ["<="] = Operation.LessOrEqual,
        [">"] = Operation.Greater,
        [">="] = Operation.GreaterOrEqual,
        ["=="] = Operation.Equal,
        ["!="] = Operation.NotEqual,
    };

    /// <summary>The spec's keys that an expression may name.</summary>
    public static IReadOnlyList<Parameter> Parameters { get; } =
        [Parameter.P, Parameter.Mu, Parameter.Epsilon, Parameter.A, Parameter.Nu, Parameter.Sigma2];

    /// <summary>The variables of a rule, or with no state those of <c>desired_headway</c>.</summary>
    public static Dictionary<string, Operation> Variables(RuleState? state)
    {
        if (state is null)
        {
            return new() { [Density] = Operation.Density };
        }

        string own = state == RuleState.Speed ? "v" : "s";
        return new()
        {
            [own] = Operation.State,
            [$"{own}_lead"] = Operation.Leader,
            [Density] = Operation.Density,
            ["s_d"] = Operation.DesiredHeadway,
            ["theta"] = Operation.Theta,
            ["eta"] = Operation.Eta,
            ["u"] = Operation.Uniform,
        };
    }

    /// <summary>Whether a name is a variable of either kind of rule.</summary>
    public static bool IsVariable(string name) =>
        Variables(RuleState.Headway).ContainsKey(name) || Variables(RuleState.Speed).ContainsKey(name);

    /// <summary>Why a text cannot name a parameter or a let, in words that follow it in an error, or null.</summary>
    public static string? WhyNoName(string text)
    {
        bool isIdentifier = text.Length > 0 && char.IsAsciiLetter(text[0])
            && text.All(character => char.IsAsciiLetterOrDigit(character) || character == '_');
        if (!isIdentifier)
        {
            return "is no name. Start with a letter from a to z, and go on with such letters, digits and _.";
        }

        if (text.Length > Limits.OwnNameLength)
        {
            return $"is longer than the limit of {Limits.OwnNameLength} characters. Shorten it.";
        }

        return Functions.ContainsKey(text) ? "is a function. Choose another name." : null;
    }
}

/// <summary>A function of the language, with what an error calls its arguments.</summary>
internal sealed record Function(Operation Operation, params string[] Arguments);
