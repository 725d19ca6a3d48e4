using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The moments and histograms of a group of vehicles. <see cref="Moments.Weight"/> is their number.</summary>
public sealed record Census(Moments Moments, double[] Headways, double[] Speeds)
{
    /// <summary>Sums run in the order of the vehicles, so that the result is the same on every processor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Census Of(Vehicles vehicles, double a, Bins bins)
    {
        int count = vehicles.Count;
        if (count == 0)
        {
            return new(default, [], []);
        }

        ReadOnlySpan<double> all = vehicles.Headways[..count];
        double headwaySum = 0, speedSum = 0;
        foreach (double headway in all)
        {
            headwaySum += headway;
            speedSum += TrafficLaws.Speed(headway, a);
        }

        if (!double.IsFinite(headwaySum + speedSum))
        {
            throw new ArithmeticException("A headway grew past the largest number. Use a smaller sigma2 or an earlier time.");
        }

        double[] headways = new double[Bins.HeadwayCount], speeds = new double[bins.SpeedCount];
        double perHeadway = Bins.EqualHeadwayBins / bins.HeadwayRange, perSpeed = Bins.EqualSpeedBins / bins.SpeedRange;
        double meanHeadway = headwaySum / count, meanSpeed = speedSum / count, headwaySpread = 0, speedSpread = 0;
        foreach (double headway in all)
        {
            double speed = TrafficLaws.Speed(headway, a);
            headwaySpread += (headway - meanHeadway) * (headway - meanHeadway);
            speedSpread += (speed - meanSpeed) * (speed - meanSpeed);
            headways[double.ConvertToIntegerNative<int>(double.MinNative(headway * perHeadway, headways.Length - 1))]++;
            speeds[double.ConvertToIntegerNative<int>(double.MinNative(speed * perSpeed, speeds.Length - 1))]++;
        }

        return new(new(count, meanHeadway, headwaySpread / count, meanSpeed, speedSpread / count), headways, speeds);
    }
}
