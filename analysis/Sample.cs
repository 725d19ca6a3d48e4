namespace FtlOrleans.Analysis;

/// <summary>One statistic of one point, for each replicate and time. What has not been set is NaN.</summary>
public sealed class Sample(int times)
{
    private double[] values = [];

    public int Replicates { get; private set; }

    public double this[int replicate, int time] => replicate < Replicates ? values[(replicate * times) + time] : double.NaN;

    /// <summary>Makes room for this many replicates.</summary>
    public Sample Grow(int replicates)
    {
        int had = values.Length;
        Array.Resize(ref values, checked(replicates * times));
        values.AsSpan(had).Fill(double.NaN);
        Replicates = replicates;
        return this;
    }

    public Span<double> Of(int replicate) => values.AsSpan(replicate * times, times);

    public RunningMean At(int time)
    {
        var tally = default(RunningMean);
        for (int replicate = 0; replicate < Replicates; replicate++)
        {
            tally.Add(this[replicate, time]);
        }

        return tally;
    }
}
