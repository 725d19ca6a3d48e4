namespace FtlOrleans.Analysis;

/// <summary>
/// The ratio R = ȳ/x̄ of a point's mean over n replicates to its baseline's over m, of which k share their noise. To first order,
/// <code>x̄² · Var R = [k · Var(y − Rx) + (m − k) · Var y + (n − k) · R² · Var x] / (nm)</code>
/// This is the usual Var y/n + R²·Var x/m − 2Rk·Cov(x, y)/(nm), arranged so that no estimate of it can be negative.
/// </summary>
/// <param name="Point">The tally of y.</param>
/// <param name="Baseline">The tally of x.</param>
/// <param name="Residuals">The tally of y − Rx over the pairs.</param>
internal readonly record struct PairedRatio(RunningMean Point, RunningMean Baseline, RunningMean Residuals)
{
    public double Value => Point.Mean / Baseline.Mean;

    public double Error => ErrorWith(Point.Count, Baseline.Count, Residuals.Count);

    public static PairedRatio Of(Sample point, Sample baseline, int time)
    {
        RunningMean y = point.At(time), x = baseline.At(time), residuals = default;
        double ratio = y.Mean / x.Mean;
        for (int replicate = 0; replicate < point.Replicates; replicate++)
        {
            residuals.Add(point[replicate, time] - (ratio * baseline[replicate, time]));
        }

        return new(y, x, residuals);
    }

    /// <summary>The standard error that the spreads seen so far would give with these counts.</summary>
    public double ErrorWith(double n, double m, double k)
    {
        double own = Point.Variance, other = Value * Value * Baseline.Variance;

        // One pair says nothing of the correlation, so take none.
        double paired = Residuals.Count < 2 ? own + other : Residuals.Variance;
        return Math.Sqrt(((k * paired) + ((m - k) * own) + ((n - k) * other)) / (n * m)) / Math.Abs(Baseline.Mean);
    }
}
