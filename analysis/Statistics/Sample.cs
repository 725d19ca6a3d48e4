namespace FtlOrleans.Analysis;

/// <summary>One statistic of one point, for each replicate and time. What has not been set is NaN.</summary>
internal sealed class Sample(int times)
{
    private double[] values = [];

    public int Replicates { get; private set; }

    public double this[int replicate, int time] =>
        replicate < Replicates ? values[(replicate * times) + time] : double.NaN;

    /// <summary>Makes room for this many replicates.</summary>
    public Sample Grow(int replicates)
    {
        int oldLength = values.Length;
        Array.Resize(ref values, checked(replicates * times));
        values.AsSpan(oldLength).Fill(double.NaN);
        Replicates = replicates;
        return this;
    }

    /// <summary>A replicate's value at each time, to read or to set.</summary>
    public Span<double> Of(int replicate) => values.AsSpan(replicate * times, times);

    /// <summary>The mean and variance over the replicates at one time.</summary>
    public RunningMean MeanAt(int time)
    {
        var mean = default(RunningMean);
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            mean.Add(this[replicate, time]);
        }

        return mean;
    }
}
