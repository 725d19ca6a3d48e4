using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>The observations of a point at one time, summed over replicates.</summary>
internal sealed class TimeTotals(int profileLength)
{
    public RunningMean[] Statistics { get; } = new RunningMean[Statistic.All.Count];

    public RunningMean[] Profile { get; } = new RunningMean[profileLength];

    /// <summary>The weight in each headway bin.</summary>
    public double[] Headways { get; private set; } = [];

    /// <summary>The weight in each speed bin.</summary>
    public double[] Speeds { get; private set; } = [];

    public void Add(Observation observation)
    {
        Add(Statistics, observation.Statistics);
        Add(Profile, observation.Profile);
        Headways = Sum(Headways, observation.Headways);
        Speeds = Sum(Speeds, observation.Speeds);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Add(RunningMean[] means, double[] values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            means[i].Add(values[i]);
        }
    }

    // A replicate whose road is empty may have no bins while others do.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] Sum(double[] totals, double[] weights)
    {
        if (totals.Length == 0)
        {
            totals = new double[weights.Length];
        }

        for (int bin = 0; bin < weights.Length; bin++)
        {
            totals[bin] += weights[bin];
        }

        return totals;
    }
}
