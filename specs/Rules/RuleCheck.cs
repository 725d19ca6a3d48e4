using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Finds what a spec gives or asks for in vain, because of its rule.</summary>
internal sealed class RuleCheck(Design design, Problems problems)
{
    private readonly Rule? rule = design.Shared.Rule;

    /// <summary>Why an axis that no point reads is unused, or null if neither a rule nor a name is the cause.</summary>
    public string? WhyUnread(Parameter axis)
    {
        if (axis.IsOwn)
        {
            return $"the parameter {axis.Name} is unused: neither a rule nor desired_headway depends on it.";
        }

        // The resolved spec holds every default, and that is no cause for a warning.
        bool isSet = design.ValuesOf(axis).Any(value => value != axis.Default);
        if (rule is null || !isSet || axis == Parameter.Epsilon || !Language.Parameters.Contains(axis))
        {
            return null;
        }

        string through = "";
        if (axis == Parameter.P || axis == Parameter.Sigma2)
        {
            through = axis == Parameter.P ? " or on theta" : " or on eta";
        }

        return $"{axis.Name} is unused: the rule does not depend on it{through}.";
    }

    public void Check()
    {
        bool ignoresHeadways = rule is { State: RuleState.Speed } && !rule.Next.Uses(Operation.DesiredHeadway);
        if (ignoresHeadways && design.Shared.DesiredHeadway is not null)
        {
            problems.Warn(design.PlaceOf("desired_headway"),
                "desired_headway is unused: the rule does not depend on s_d.");
        }

        if (design.Replicates.Precision is { } precision && WhatIsLacking(precision.Statistic) is { } lack)
        {
            problems.Error(design.PlaceOf("replicates"),
                $"a precision on {precision.Column} needs {lack}. Choose another statistic.");
        }
    }

    /// <summary>What the spec would need for a statistic to have a value, or null if it has that.</summary>
    private string? WhatIsLacking(Statistic statistic)
    {
        if (statistic.NeedsDiscard && !design.Shared.Discards)
        {
            return "a rule with outside: discard";
        }

        if (statistic.ShownWith == Parameter.Assist && !design.Writes(Parameter.Assist))
        {
            return design.Flawed.Overlaps(["assist", "cases"]) ? null : "assist: per-vehicle";
        }

        bool isOfHeadways = statistic == Statistic.MeanHeadway || statistic == Statistic.HeadwayVariance;
        return isOfHeadways && !design.Shared.HasHeadways ? "headways, and this rule's state is the speed" : null;
    }
}
