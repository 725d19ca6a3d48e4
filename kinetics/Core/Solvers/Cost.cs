namespace FtlOrleans.Kinetics.Core;

/// <summary>The estimate for one run. Short runs on a road travel in bundles, which share their cells.</summary>
/// <param name="OwnSeconds">The time of its numerics on one worker.</param>
/// <param name="OwnBytes">The most memory that they hold.</param>
public readonly record struct Cost(double OwnSeconds, double OwnBytes)
{
    /// <summary>The runs' own work outweighs what they share by this much, within the bounds below.</summary>
    private const double OwnPerShared = 200;

    /// <summary>Less work would keep the coordinator busy, and a kill would lose more of more.</summary>
    private const double LeastBundleSeconds = 0.5;
    private const double MostBundleSeconds = 1.5;

    /// <summary>A larger bundle would only be further from the processor.</summary>
    private const double MostBundleBytes = 128e6;

    /// <summary>The time of the cells' grains and their messages, once for a bundle.</summary>
    public double SharedSeconds { get; init; }

    /// <summary>The memory of those grains.</summary>
    public double SharedBytes { get; init; }

    /// <summary>How many workers one bundle can be counted on to keep busy.</summary>
    public int WorkersPerBundle { get; init; } = 1;

    /// <summary>How many such runs are worth bundling. It is below 2 for one that is best alone.</summary>
    public double RunsInBundle
    {
        get
        {
            double seconds = Math.Clamp(OwnPerShared * SharedSeconds, LeastBundleSeconds, MostBundleSeconds);
            double byMemory = SharedSeconds > 0 ? MostBundleBytes / OwnBytes : double.PositiveInfinity;
            return WorkersPerBundle * Math.Min(seconds / OwnSeconds, byMemory);
        }
    }

    /// <summary>Its time on one worker, in a sweep of many.</summary>
    public double Seconds => OwnSeconds + (SharedSeconds / Math.Max(1, RunsInBundle));

    /// <summary>The most memory that it holds alone.</summary>
    public double Bytes => OwnBytes + SharedBytes;
}
