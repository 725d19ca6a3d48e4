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
    public void Add(
        Vehicles vehicles, long first, int count, (double From, double To) part, double density, InitialHeadways law)
    {
        int start = vehicles.Append(count);

        // The equilibrium is sampled by quantile, from a share that is uniform on (0, 1).
        var headways = law.Equilibrium ? (0, 1) : (law.Min, law.Max);
        var loop = new DrawLoop(this, vehicles, start, first, part, headways);
        Lanes.Run(ref loop);
        if (law.Equilibrium)
        {
            double mean = density > 0 ? law.Mean(density, scenario) : 0;
            Equilibrium.ToHeadways(vehicles.Headways.Slice(start, count), mean);
        }
    }

    /// <summary>The interactions of one cell over a time Δt in which each vehicle interacts at rate ρ/κ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public CollisionStep CollisionsIn(int cell, long step, double duration, double density, double desiredHeadway)
    {
        double expected = density * duration / scenario.Knudsen;
        ulong drawCounter = noise.Counter(Noise.Purpose.Sweep, step);
        ulong shiftCounter = Noise.Derive(noise.Counter(Noise.Purpose.Leader, step), (ulong)cell);
        return new(scenario, next, expected, density, desiredHeadway, drawCounter, shiftCounter);
    }

    /// <summary>Stands in for the interactions at κ = 0: every headway is drawn afresh from the equilibrium.</summary>
    public void Redraw(Vehicles vehicles, long step, double desiredHeadway)
    {
        var loop = new ShareLoop(vehicles, noise.Counter(Noise.Purpose.Redraw, step));
        Lanes.Run(ref loop);
        Equilibrium.ToHeadways(vehicles.Headways[..vehicles.Count], desiredHeadway);
    }

    /// <summary>Puts a share in (0, 1) in the place of each vehicle's headway.</summary>
    private readonly struct ShareLoop(Vehicles vehicles, ulong counter) : ILoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            ref double keyColumn = ref vehicles.Keys[0];
            ref double headwayColumn = ref vehicles.Headways[0];
            T counters = TLanes.All(counter.AsLane());
            for (nuint i = 0; i < (nuint)vehicles.Count; i += (nuint)TLanes.Count)
            {
                TLanes.Store(Noise.Uniform<TLanes, T>(TLanes.Load(ref keyColumn, i), counters), ref headwayColumn, i);
            }
        }
    }

    /// <summary>Draws the keys of the vehicles from an index on, and their uniform positions and headways.</summary>
    private readonly struct DrawLoop(
        Population population,
        Vehicles vehicles,
        int start,
        long firstNumber,
        (double From, double To) positions,
        (double From, double To) headways) : ILoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            ref double keyColumn = ref vehicles.Keys[0];
            ref double positionColumn = ref vehicles.Positions[0];
            ref double headwayColumn = ref vehicles.Headways[0];
            T positionCounter = TLanes.All(population.positionCounter.AsLane());
            T headwayCounter = TLanes.All(population.headwayCounter.AsLane());
            T stride = TLanes.All(((ulong)TLanes.Count * Noise.Golden).AsLane());
            T seeds = FirstSeeds<TLanes, T>();
            for (nuint i = (nuint)start; i < (nuint)vehicles.Count; i += (nuint)TLanes.Count)
            {
                T keys = Noise.Mix<TLanes, T>(seeds);
                T place = Noise.Uniform<TLanes, T>(keys, positionCounter);
                T share = Noise.Uniform<TLanes, T>(keys, headwayCounter);
                TLanes.Store(keys, ref keyColumn, i);
                TLanes.Store(Between<TLanes, T>(positions, place), ref positionColumn, i);
                TLanes.Store(Between<TLanes, T>(headways, share), ref headwayColumn, i);
                seeds = TLanes.AddWords(seeds, stride);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private static T Between<TLanes, T>((double From, double To) range, T share)
            where TLanes : ILanes<T> =>
            TLanes.Add(TLanes.All(range.From), TLanes.Multiply(TLanes.All(range.To - range.From), share));

        /// <summary>What <see cref="Noise.Derive"/> mixes into the keys of the first vector.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private T FirstSeeds<TLanes, T>()
            where TLanes : ILanes<T>
        {
            var seeds = vehicles.Keys.Slice(start, TLanes.Count);
            for (int lane = 0; lane < seeds.Length; lane++)
            {
                seeds[lane] = Noise.SeedOf(population.keyCounter, (ulong)(firstNumber + lane)).AsLane();
            }

            return TLanes.Load(ref seeds[0], 0);
        }
    }
}
