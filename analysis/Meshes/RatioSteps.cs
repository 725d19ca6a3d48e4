namespace FtlOrleans.Analysis;

/// <summary>The <see cref="MeshSteps"/> of the ratio R = ȳ/x̄ of a point's mean to its baseline's.</summary>
internal static class RatioSteps
{
    /// <summary>From the replicates that both points have on every mesh. Each list starts with the finest.</summary>
    public static MeshSteps Of(Sample[] point, Sample[] baseline, int time)
    {
        Sample[] samples = [.. point, .. baseline];
        bool IsWhole(int replicate) => Array.TrueForAll(samples, sample => !double.IsNaN(sample[replicate, time]));

        int[] replicates = [.. Enumerable.Range(0, point[0].Replicates).Where(IsWhole)];
        var steps = default(MeshSteps);
        if (replicates.Length == 0)
        {
            return steps;
        }

        double[][] ratios = [.. point.Zip(baseline, (y, x) => Linearised(y, x, replicates, time))];
        for (int i = 0; i < replicates.Length; i++)
        {
            steps.Add([.. ratios.Select(onMesh => onMesh[i])]);
        }

        return steps;
    }

    /// <summary>R + (y − Rx)/x̄ for each replicate. Their mean is R, with R's noise to first order.</summary>
    private static double[] Linearised(Sample y, Sample x, int[] replicates, int time)
    {
        double meanOfX = replicates.Average(replicate => x[replicate, time]);
        double ratio = replicates.Average(replicate => y[replicate, time]) / meanOfX;
        return Array.ConvertAll(
            replicates, replicate => ratio + ((y[replicate, time] - (ratio * x[replicate, time])) / meanOfX));
    }
}
