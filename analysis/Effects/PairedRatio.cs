namespace FtlOrleans.Analysis;

/// <summary>
/// The ratio R = ȳ/x̄ of a point's mean to its baseline's. The point has n replicates and the baseline m, and k pairs
/// of them share their noise. To first order,
/// <code>x̄² · Var R = [k · Var(y − Rx) + (m − k) · Var y + (n − k) · R² · Var x] / (nm)</code>
/// This is the usual Var y/n + R²·Var x/m − 2Rk·Cov(x, y)/(nm), arranged so that no estimate of it can be negative.
/// </summary>
/// <param name="Point">The mean and variance of y.</param>
/// <param name="Baseline">Those of x.</param>
/// <param name="Residuals">Those of y − Rx, over the pairs.</param>
internal readonly record struct PairedRatio(RunningMean Point, RunningMean Baseline, RunningMean Residuals)
{
    public double Value => Point.Mean / Baseline.Mean;

    public double Error => ErrorWith(Point.Count, Baseline.Count, Residuals.Count);

    public static PairedRatio Of(Sample point, Sample baseline, int time)
    {
        var y = point.MeanAt(time);
        var x = baseline.MeanAt(time);
        double ratio = y.Mean / x.Mean;
        var residuals = default(RunningMean);
        for (int replicate = 0; replicate < point.Replicates; replicate++)
        {
            residuals.Add(point[replicate, time] - (ratio * baseline[replicate, time]));
        }

        return new(y, x, residuals);
    }

    /// <summary>The standard error that the spreads seen so far would give with these counts.</summary>
    public double ErrorWith(double n, double m, double k)
    {
        double ofPoint = Point.Variance;
        double ofBaseline = Value * Value * Baseline.Variance;

        // One pair says nothing of the correlation, so take none.
        double ofPairs = Residuals.Count < 2 ? ofPoint + ofBaseline : Residuals.Variance;
        double variance = ((k * ofPairs) + ((m - k) * ofPoint) + ((n - k) * ofBaseline)) / (n * m);
        return Math.Sqrt(variance) / Math.Abs(Baseline.Mean);
    }
}
