using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Makes the vehicles of one run. A vehicle's key comes from the seed, the replicate and its number, never from a parameter.
/// </summary>
internal sealed class Population(Scenario scenario, Noise noise)
{
    private readonly ulong keys = noise.Counter(Noise.Purpose.Vehicle);
    private readonly ulong positions = noise.Counter(Noise.Purpose.Position);
    private readonly ulong headways = noise.Counter(Noise.Purpose.Headway);
    private EquilibriumSampler? equilibrium;

    public EquilibriumSampler Equilibrium => equilibrium ??= EquilibriumSampler.For(scenario.P);

    /// <summary>Adds <paramref name="count"/> vehicles, numbered from <paramref name="first"/>, uniformly over a part of a cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Vehicles vehicles, long first, int count, (double From, double To) part, double density, InitialHeadways law)
    {
        int start = vehicles.Append(count);
        Span<double> xs = vehicles.Positions.Slice(start, count),
            ss = vehicles.Headways.Slice(start, count), ks = vehicles.Keys.Slice(start, count);
        double mean = law.Mean(density);
        for (int i = 0; i < count; i++)
        {
            ulong key = Noise.Derive(keys, (ulong)(first + i));
            double share = Noise.Uniform(key, headways);
            double headway = law.Equilibrium ? mean * Equilibrium.Quantile(share) : law.Min + ((law.Max - law.Min) * share);
            (xs[i], ss[i], ks[i]) = (part.From + ((part.To - part.From) * Noise.Uniform(key, positions)), headway, key.AsLane());
        }
    }

    /// <summary>The interactions of one cell over a time Δt in which each vehicle interacts at rate ρ/κ.</summary>
    public Collisions CollisionsIn(int cell, long step, double duration, double density, double desiredHeadway) =>
        new(scenario, density * duration / scenario.Knudsen, desiredHeadway, noise.Counter(Noise.Purpose.Sweep, step),
            Noise.Derive(noise.Counter(Noise.Purpose.Leader, step), (ulong)cell));

    public void Redraw(Vehicles vehicles, long step, double desiredHeadway) =>
        Equilibrium.Redraw(vehicles, desiredHeadway, noise.Counter(Noise.Purpose.Redraw, step));
}
