using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The moments and histograms of a group of vehicles. The weight of the moments is their number.</summary>
/// <param name="Moments">Those of the headway are NaN where the state is the speed.</param>
/// <param name="Headways">The vehicles in each headway bin. Empty with no vehicles, or no headways.</param>
/// <param name="Speeds">The vehicles in each speed bin. Empty with no vehicles.</param>
/// <param name="Totals">Null unless assistance is per vehicle, or a rule discards.</param>
public sealed record Census(Moments Moments, double[] Headways, double[] Speeds, ParticleTotals? Totals = null)
{
    /// <summary>Takes the census of a group.</summary>
    /// <param name="vehicles">The group.</param>
    /// <param name="ruleSpeeds">What <see cref="RuleSpeeds.Of"/> gives for it.</param>
    /// <param name="scenario">The run's scenario.</param>
    /// <param name="bins">The scenario's bins.</param>
    /// <param name="counts">The interactions here so far.</param>
    internal static Census Of(
        Vehicles vehicles, ReadOnlySpan<double> ruleSpeeds, Scenario scenario, Bins bins, InteractionCounts counts)
    {
        var speeds = ruleSpeeds.IsEmpty ? PaperSpeeds(vehicles, scenario.A) : ruleSpeeds;
        var group = new Group(vehicles.Headways[..vehicles.Count], speeds[..vehicles.Count]);
        var census = OfAll(group, bins);
        if (!scenario.HasHeadways)
        {
            var moments = census.Moments with { MeanHeadway = double.NaN, HeadwayVariance = double.NaN };
            census = census with { Moments = moments, Headways = [] };
        }

        if (!scenario.HasParticleTotals)
        {
            return census;
        }

        var totals = new ParticleTotals(default, default, counts.Computed, counts.Discarded);
        if (scenario.Assist == Assist.PerVehicle)
        {
            totals = totals with
            {
                Equipped = OfClass(group, vehicles.Keys, scenario.P, isEquipped: true),
                Unequipped = OfClass(group, vehicles.Keys, scenario.P, isEquipped: false),
            };
        }

        return census with { Totals = totals };
    }

    /// <summary>Works out the speeds in the spare column.</summary>
    private static ReadOnlySpan<double> PaperSpeeds(Vehicles vehicles, double a)
    {
        var loop = new SpeedLoop(vehicles, a);
        Lanes.Run(ref loop);
        return vehicles.NextHeadways;
    }

    /// <summary>Sums run in the order of the vehicles, so that the result is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Census OfAll(Group group, Bins bins)
    {
        var all = group.Headways;
        int count = all.Length;
        if (count == 0)
        {
            return new(default, [], []);
        }

        double headwaySum = 0;
        double speedSum = 0;
        for (int i = 0; i < count; i++)
        {
            headwaySum += all[i];
            speedSum += group.Speeds[i];
        }

        if (!double.IsFinite(headwaySum + speedSum))
        {
            throw new ArithmeticException(
                "A headway grew past the largest number. Use a smaller sigma2 or an earlier time.");
        }

        double[] headways = new double[Bins.HeadwayCount];
        double[] speeds = new double[bins.SpeedCount];
        double binsPerHeadway = Bins.EqualHeadwayBins / bins.HeadwayRange;
        double binsPerSpeed = Bins.EqualSpeedBins / bins.SpeedRange;
        double meanHeadway = headwaySum / count;
        double meanSpeed = speedSum / count;
        double headwaySquares = 0;
        double speedSquares = 0;
        for (int i = 0; i < count; i++)
        {
            double headway = all[i];
            double speed = group.Speeds[i];
            headwaySquares += (headway - meanHeadway) * (headway - meanHeadway);
            speedSquares += (speed - meanSpeed) * (speed - meanSpeed);
            headways[BinAt(headway * binsPerHeadway, headways.Length)]++;
            speeds[BinAt(speed * binsPerSpeed, speeds.Length)]++;
        }

        var moments = new Moments(count, meanHeadway, headwaySquares / count, meanSpeed, speedSquares / count);
        return new(moments, headways, speeds);
    }

    /// <summary>A vehicle is equipped if its key lies below the threshold of p, as in the sweeps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static ClassSpeeds OfClass(Group group, ReadOnlySpan<double> keys, double p, bool isEquipped)
    {
        long equippedBelow = (long)Draws<ScalarLanes, double>.Threshold(p).Bits();
        ClassSpeeds speeds = default;
        for (int i = 0; i < group.Headways.Length; i++)
        {
            if (((long)keys[i].Bits() < equippedBelow) == isEquipped)
            {
                speeds = speeds.Merge(new(Count: 1, group.Speeds[i], Squares: 0));
            }
        }

        return speeds;
    }

    /// <summary>The bin of a value that is given in bin widths. The last bin takes all that lies beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinAt(double place, int binCount) =>
        double.ConvertToIntegerNative<int>(double.MinNative(place, binCount - 1));

    private readonly ref struct Group(ReadOnlySpan<double> headways, ReadOnlySpan<double> speeds)
    {
        public ReadOnlySpan<double> Headways { get; } = headways;

        public ReadOnlySpan<double> Speeds { get; } = speeds;
    }

    private readonly struct SpeedLoop(Vehicles vehicles, double a) : ILoop
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Run<TLanes, T>()
            where TLanes : ILanes<T>
        {
            ref double headways = ref MemoryMarshal.GetReference(vehicles.Headways);
            ref double speeds = ref MemoryMarshal.GetReference(vehicles.NextHeadways);
            T leastTimeHeadway = TLanes.All(a);
            for (nuint i = 0; i < (nuint)vehicles.Count; i += (nuint)TLanes.Count)
            {
                T headway = TLanes.Load(ref headways, i);
                TLanes.Store(TrafficLaws.Speed<TLanes, T>(headway, leastTimeHeadway), ref speeds, i);
            }
        }
    }
}
