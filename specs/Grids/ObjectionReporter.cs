using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Reports a solver's objection at the key that the user must change. For a, ν, σ² and κ, that may be epsilon.
/// </summary>
internal sealed class ObjectionReporter(Design design, Problems problems)
{
    public void Report(Axes axes, Coordinates at, Objection objection)
    {
        var axis = objection.Parameter;
        if (MayComeFromUnreadKey(axes, axis))
        {
            return;
        }

        if (UncertainBehind(axes, axis) is [_, ..] uncertain)
        {
            var ends = uncertain.Select(input => $"{input.Name} = {at[input]:G6}".Replace('E', 'e'));
            problems.Error(axes.PlaceOf(design, uncertain),
                $"a distribution reaches {Spelling.Join([.. ends], "with")}, where {objection.Message} "
                + "Narrow the distribution: a normal one takes min and max.");
            return;
        }

        if (!axes.FollowsEpsilon(axis))
        {
            problems.Error(axes.PlaceOf(design, axis, Parameter.Solver), objection.Message);
            return;
        }

        double epsilon = at[Parameter.Epsilon];
        var bounded = Admissibility.Parameters;
        bool epsilonAlone = bounded.Contains(axis) && bounded.All(other => axes[other] is null);
        if (epsilonAlone && epsilon > Admissibility.LargestEpsilon)
        {
            problems.Error(axes.PlaceOf(design, Parameter.Epsilon), EpsilonTooLarge(epsilon, axis));
        }
        else
        {
            problems.Error(axes.PlaceOf(design, [Parameter.Epsilon, .. bounded]),
                $"epsilon {TypedNumber.Show(epsilon)} sets {axis.Name}, and {objection.Message}");
        }
    }

    private static string EpsilonTooLarge(double epsilon, Parameter axis)
    {
        bool isNoise = axis == Parameter.Sigma2;
        string cause = isNoise ? "the noise" : "an interaction";
        string keys = isNoise ? "sigma2" : "a, nu and sigma2";
        return $"epsilon {TypedNumber.Show(epsilon)} is too large: {cause} could make a headway negative. "
            + $"Use at most {TypedNumber.Show(Admissibility.LargestEpsilon)}, or set {keys}.";
    }

    /// <summary>The axes with a distribution that set this axis, or its bound.</summary>
    private Parameter[] UncertainBehind(Axes axes, Parameter axis)
    {
        var bounded = Admissibility.Parameters;
        var involved = bounded.Contains(axis) ? bounded.Where(other => other.Index <= axis.Index) : [axis];
        var given = involved.Select(other => axes.FollowsEpsilon(other) ? Parameter.Epsilon : other);
        return [.. given.Distinct().Where(design.TopLevel.IsUncertain)];
    }

    /// <summary>Whether the only cause may be a default that stands in for a key which could not be read.</summary>
    private bool MayComeFromUnreadKey(Axes axes, Parameter axis)
    {
        if (IsUnread(axis) || (axes.FollowsEpsilon(axis) && IsUnread(Parameter.Epsilon)))
        {
            return true;
        }

        // The bound on each of a, ν and σ² depends on those before it.
        var bounded = Admissibility.Parameters;
        return bounded.Contains(axis) && bounded.Any(other => other.Index < axis.Index && IsUnread(other));
    }

    private bool IsUnread(Parameter axis) => design.Unread.Contains(axis.Name);
}
