namespace FtlOrleans.Analysis;

/// <summary>
/// The running mean and variance of one value over replicates. Sums are taken about the first value, so that equal
/// replicates give exactly that value and no spread. NaN is left out.
/// </summary>
public struct RunningMean
{
    private double first, sum, squares;

    public int Count { get; private set; }

    public readonly double Mean => Count == 0 ? double.NaN : first + (sum / Count);

    /// <summary>The sample variance; NaN with fewer than two values.</summary>
    public readonly double Variance => Count < 2 ? double.NaN : Math.Max(0, squares - (sum * sum / Count)) / (Count - 1);

    public void Add(double value)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        if (Count++ == 0)
        {
            first = value;
            return;
        }

        double gap = value - first;
        sum += gap;
        squares += gap * gap;
    }

    /// <param name="exact">Whether the value comes from a deterministic solver.</param>
    public readonly Estimate ToEstimate(bool exact = false) => new(Mean, exact && Count > 0 ? 0 : Math.Sqrt(Variance / Count), Count);
}
