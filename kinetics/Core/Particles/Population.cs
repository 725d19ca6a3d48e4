using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Makes the vehicles of one run, and the random steps that they go through. A vehicle's key comes from the seed, the
/// replicate and its number, never from a parameter.
/// </summary>
internal sealed class Population(Scenario scenario, Noise noise)
{
    private readonly ulong keyCounter = noise.Counter(Noise.Purpose.Vehicle);
    private readonly ulong positionCounter = noise.Counter(Noise.Purpose.Position);
    private readonly ulong headwayCounter = noise.Counter(Noise.Purpose.Headway);
    private readonly CompiledFormula? next = scenario.Rule is { } rule ? CompiledFormula.For(rule.Next) : null;
    private EquilibriumSampler? equilibrium;

    public RuleSpeeds RuleSpeeds { get; } = new(scenario);

    private EquilibriumSampler Equilibrium => equilibrium ??= EquilibriumSampler.For(scenario.P);

    /// <summary>Adds vehicles, numbered from <paramref name="first"/>, uniformly over a part of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(
        Vehicles vehicles, long first, int count, (double From, double To) part, double density, InitialHeadways law)
    {
        int start = vehicles.Append(count);
        var positions = vehicles.Positions.Slice(start, count);
        var headways = vehicles.Headways.Slice(start, count);
        var keys = vehicles.Keys.Slice(start, count);
        double mean = density > 0 ? law.Mean(density, scenario) : 0;
        for (int i = 0; i < count; i++)
        {
            ulong key = Noise.Derive(keyCounter, (ulong)(first + i));
            double share = Noise.Uniform(key, headwayCounter);
            headways[i] = law.Equilibrium
                ? mean * Equilibrium.Quantile(share)
                : law.Min + ((law.Max - law.Min) * share);
            positions[i] = part.From + ((part.To - part.From) * Noise.Uniform(key, positionCounter));
            keys[i] = key.AsLane();
        }
    }

    /// <summary>The interactions of one cell over a time Δt in which each vehicle interacts at rate ρ/κ.</summary>
    public CollisionStep CollisionsIn(int cell, long step, double duration, double density, double desiredHeadway)
    {
        double expected = density * duration / scenario.Knudsen;
        ulong drawCounter = noise.Counter(Noise.Purpose.Sweep, step);
        ulong shiftCounter = Noise.Derive(noise.Counter(Noise.Purpose.Leader, step), (ulong)cell);
        return new(scenario, next, expected, density, desiredHeadway, drawCounter, shiftCounter);
    }

    /// <summary>Stands in for the interactions at κ = 0: every headway is drawn afresh from the equilibrium.</summary>
    public void Redraw(Vehicles vehicles, long step, double desiredHeadway) =>
        Equilibrium.Redraw(vehicles, desiredHeadway, noise.Counter(Noise.Purpose.Redraw, step));
}
