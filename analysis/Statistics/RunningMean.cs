namespace FtlOrleans.Analysis;

/// <summary>
/// The running mean and variance of one value over replicates. Sums are taken about the first value, so that equal
/// replicates give exactly that value and no spread. NaN is left out.
/// </summary>
internal struct RunningMean
{
    private double first;
    private double sumOfGaps;
    private double sumOfSquaredGaps;

    public int Count { get; private set; }

    public readonly double Mean => Count == 0 ? double.NaN : first + (sumOfGaps / Count);

    /// <summary>The sample variance; NaN with fewer than two values.</summary>
    public readonly double Variance =>
        Count < 2 ? double.NaN : Math.Max(0, sumOfSquaredGaps - (sumOfGaps * sumOfGaps / Count)) / (Count - 1);

    public void Add(double value)
    {
        if (double.IsNaN(value))
        {
            return;
        }

        Count++;
        if (Count == 1)
        {
            first = value;
            return;
        }

        double gap = value - first;
        sumOfGaps += gap;
        sumOfSquaredGaps += gap * gap;
    }

    /// <summary>The mean with its standard error.</summary>
    /// <param name="exact">Whether the value comes from a deterministic solver.</param>
    public readonly Estimate ToEstimate(bool exact = false)
    {
        double error = exact && Count > 0 ? 0 : Math.Sqrt(Variance / Count);
        return new(Mean, error, Count);
    }
}
