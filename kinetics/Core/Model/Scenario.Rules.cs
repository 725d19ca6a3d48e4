using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace FtlOrleans.Kinetics.Core;

// What a spec may put in place of the paper's choices: a rule, a desired headway, and who is assisted.
public sealed partial record Scenario
{
    /// <summary>The parameters of the paper's interaction. A rule reads only those that it needs.</summary>
    private static readonly Parameter[] OfPapersRule =
        [Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Sigma2];

    /// <summary>The user's own interaction, or null for the paper's.</summary>
    public Rule? Rule { get; init; }

    /// <summary>The user's own s_d, from ρ and parameters, or null for the paper's.</summary>
    public Formula? DesiredHeadway { get; init; }

    [JsonIgnore]
    public Assist Assist
    {
        get => (Assist)this[Parameter.Assist];
        init => Values = ValuesWith(Parameter.Assist, (int)value);
    }

    /// <summary>False under a rule whose state is the speed.</summary>
    [JsonIgnore]
    public bool HasHeadways => Rule is not { State: RuleState.Speed };

    /// <summary>Whether an interaction that leaves the state's range is discarded.</summary>
    [JsonIgnore]
    public bool Discards => Rule is { Outside: Outside.Discard };

    /// <summary>Whether its observations hold <see cref="ParticleTotals"/>.</summary>
    internal bool HasParticleTotals => Discards || Assist == Assist.PerVehicle;

    /// <summary>The traffic at t = 0: that of each occupied block, or the one density with no road.</summary>
    internal IEnumerable<(double Density, InitialHeadways Headways)> Starts => HasRoad
        ? Blocks.Where(block => block.Density > 0).Select(block => (block.Density, block.Headways))
        : [(Density, Headways)];

    /// <summary>Whether a parameter changes its result. Only those go into a run's key, and multiply a grid.</summary>
    public bool Uses(Parameter parameter)
    {
        if (DesiredHeadway is not null && DesiredHeadway.Uses(parameter))
        {
            return true;
        }

        bool solverReads = Array.IndexOf(Solver.Reads(Closure), parameter) >= 0;
        if (Rule is null)
        {
            return solverReads;
        }

        // The paper's equilibrium, as a start, depends on p.
        return Rule.Uses(parameter)
            || (solverReads && !OfPapersRule.Contains(parameter))
            || (parameter == Parameter.P && StartsAtEquilibrium());
    }

    /// <summary>s_d at a density above 0.</summary>
    /// <exception cref="ArithmeticException">The user's s_d is negative or not finite there.</exception>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double DesiredHeadwayAt(double density)
    {
        if (DesiredHeadway is null)
        {
            return TrafficLaws.DesiredHeadway(density);
        }

        double headway = OwnDesiredHeadway(density);
        return IsHeadway(headway) ? headway : throw new ArithmeticException(NoDesiredHeadway(density));
    }

    /// <summary>s_d in a cell, whose density may be 0 or pass 1. See <see cref="TrafficLaws.InCell"/>.</summary>
    public double DesiredHeadwayInCell(double density) => DesiredHeadwayAt(TrafficLaws.InCell(density));

    /// <summary>
    /// This scenario with a default for each start that is <see cref="InitialHeadways.Unset"/>: speeds uniform on
    /// [0, 1], or headways uniform on [0, 2·s_d].
    /// </summary>
    public Scenario WithDefaultStarts() => this with
    {
        Headways = OrDefault(Headways, Density),
        Blocks = Array.Exists(Blocks, block => block.Headways == InitialHeadways.Unset)
            ? Array.ConvertAll(Blocks, block => block with { Headways = OrDefault(block.Headways, block.Density) })
            : Blocks,
    };

    /// <summary>s_d for vehicles in a cell of the road, or in uniform traffic if there is no road.</summary>
    internal double DesiredHeadwayAround(double density) =>
        HasRoad ? DesiredHeadwayInCell(density) : DesiredHeadwayAt(density);

    /// <summary>Why the user's s_d fails at a starting density, or null.</summary>
    internal string? WhyNoDesiredHeadway()
    {
        if (DesiredHeadway is null)
        {
            return null;
        }

        return Starts.SelectMany(start => (double[])[start.Density, TrafficLaws.InCell(start.Density)])
            .Where(density => !IsHeadway(OwnDesiredHeadway(density)))
            .Select(NoDesiredHeadway)
            .FirstOrDefault();
    }

    private static bool IsHeadway(double value) => value >= 0 && double.IsFinite(value);

    private bool StartsAtEquilibrium() =>
        Headways.Equilibrium || Array.Exists(Blocks, block => block.Headways.Equilibrium);

    // Adding 0 turns −0 into 0.
    private double OwnDesiredHeadway(double density) => DesiredHeadway!.Evaluate(new(Density: density), Values) + 0.0;

    private string NoDesiredHeadway(double density) =>
        $"desired_headway is {OwnDesiredHeadway(density)} at rho = {density}. It must be finite and at least 0 "
        + "at every density that the traffic reaches: bound it with min or max.";

    private InitialHeadways OrDefault(InitialHeadways start, double density)
    {
        if (start != InitialHeadways.Unset)
        {
            return start;
        }

        if (!HasHeadways)
        {
            return new(0, 1);
        }

        if (DesiredHeadway is null)
        {
            return InitialHeadways.Around(density);
        }

        // With no s_d here there is either no traffic, or no solution.
        double longest = 2 * OwnDesiredHeadway(density);
        return IsHeadway(longest) ? new(0, longest) : default;
    }
}

/// <summary>What p is a share of.</summary>
public enum Assist
{
    /// <summary>Θ is drawn anew at each interaction, as in the paper's equations.</summary>
    PerInteraction,

    /// <summary>A vehicle is either always assisted or never.</summary>
    PerVehicle,
}
