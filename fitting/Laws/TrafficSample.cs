using MathNet.Numerics.Statistics;

namespace FtlOrleans.Fitting;

/// <summary>
/// Measured spacings in ascending order, each with its follower's speed if speeds were measured. All are above 0.
/// </summary>
public sealed class TrafficSample
{
    public const int MinRows = 10;

    /// <summary>Beyond this size, or below its inverse, sums of squares and of inverses could overflow.</summary>
    public const double MaxValue = 1e100;

    /// <summary>
    /// Takes the arrays over and sorts them. <paramref name="speeds"/> is empty, or as long as
    /// <paramref name="spacings"/>.
    /// </summary>
    public TrafficSample(double[] spacings, double[] speeds)
    {
        Array.Sort(spacings, speeds.Length == 0 ? null : speeds);
        Spacings = spacings;
        Speeds = speeds;
    }

    public double[] Spacings { get; }

    public double[] Speeds { get; }

    public int Rows => Spacings.Length;

    /// <summary>Why no law can be fitted; null if one can.</summary>
    public string? Obstacle
    {
        get
        {
            if (Rows < MinRows)
            {
                return $"{Rows} usable {(Rows == 1 ? "row is" : "rows are")} too few; a fit needs at least {MinRows}";
            }

            bool isConstant = Spacings[^1] - Spacings[0] <= 1e-4 * Spacings[0];
            return isConstant ? $"the spacing is constant at {Spacings[0]:G5}; a fit needs spacings that vary" : null;
        }
    }

    public static TrafficSample Pooled(TrafficSample[] samples) =>
        new(Join([.. samples.Select(sample => sample.Spacings)]),
            Join([.. samples.Select(sample => sample.Speeds)]));

    /// <summary>The parts in one array, which is allocated once.</summary>
    public static double[] Join(IReadOnlyList<ICollection<double>> parts)
    {
        double[] all = new double[parts.Sum(part => part.Count)];
        int filled = 0;
        foreach (var part in parts)
        {
            part.CopyTo(all, filled);
            filled += part.Count;
        }

        return all;
    }

    /// <summary>The spacing below which a share of the rows lies, interpolated between neighbours.</summary>
    public double Quantile(double share) => SortedArrayStatistics.QuantileCustom(
        Spacings, share, QuantileDefinition.R7);

    /// <summary>The number of spacings below a value.</summary>
    public int CountBelow(double spacing) =>
        ~Array.BinarySearch(Spacings, spacing, Comparer<double>.Create((x, y) => x < y ? -1 : 1));
}
