using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Reads <c>desired_headway</c>: s_d as an expression in the density and parameters.</summary>
internal static class DesiredHeadwayReader
{
    private const string Key = "desired_headway";
    private const string Default = "(1 / rho - 1)^2";

    /// <summary>The desired headway, or null after an error.</summary>
    public static WrittenHeadway? Read(Node node, IReadOnlyList<Parameter> own, Problems problems)
    {
        var scope = new Scope(state: null, own, problems);
        if (scope.Read(node, Key) is not { } expression)
        {
            return null;
        }

        // Like any default, it gives the same sweep whether it is written or not.
        if (scope.IsSame(expression, Default))
        {
            return WrittenHeadway.Papers;
        }

        return scope.Build(expression, node.Place, Key) is { } formula ? new(formula, expression.Text) : null;
    }
}

/// <summary>A desired headway with its text. Both are null for the paper's.</summary>
internal sealed record WrittenHeadway(Formula? Formula, string? Text)
{
    public static WrittenHeadway Papers { get; } = new(null, null);
}
