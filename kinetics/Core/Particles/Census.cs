using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The moments and histograms of a group of vehicles. The weight of the moments is their number.</summary>
public sealed record Census(Moments Moments, double[] Headways, double[] Speeds)
{
    /// <summary>Sums run in the order of the vehicles, so that the result is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal static Census Of(Vehicles vehicles, double a, Bins bins)
    {
        int count = vehicles.Count;
        if (count == 0)
        {
            return new(default, [], []);
        }

        ReadOnlySpan<double> all = vehicles.Headways[..count];
        double headwaySum = 0;
        double speedSum = 0;
        foreach (double headway in all)
        {
            headwaySum += headway;
            speedSum += TrafficLaws.Speed(headway, a);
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
        foreach (double headway in all)
        {
            double speed = TrafficLaws.Speed(headway, a);
            headwaySquares += (headway - meanHeadway) * (headway - meanHeadway);
            speedSquares += (speed - meanSpeed) * (speed - meanSpeed);
            headways[BinAt(headway * binsPerHeadway, headways.Length)]++;
            speeds[BinAt(speed * binsPerSpeed, speeds.Length)]++;
        }

        var moments = new Moments(count, meanHeadway, headwaySquares / count, meanSpeed, speedSquares / count);
        return new(moments, headways, speeds);
    }

    /// <summary>The bin of a value that is given in bin widths. The last bin takes all that lies beyond it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int BinAt(double place, int binCount) =>
        double.ConvertToIntegerNative<int>(double.MinNative(place, binCount - 1));
}
