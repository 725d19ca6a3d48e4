using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Tests;

/// <summary>
/// A table of draws, vehicles by sweeps, must look like independent uniform numbers. Bounds on sums are 4.5 standard
/// deviations, and the bound on the largest of 130,816 correlations is 6.2.
/// </summary>
[OnlyComputes]
public class DrawTests
{
    private const int Size = 512;

    private static readonly ulong[][] Table = [.. Enumerable.Range(0, Size).Select(DrawsOf)];

    [Fact]
    public void The_noise_and_the_control_are_jointly_uniform()
    {
        var counts = Table.SelectMany(row => row).CountBy(draw => (draw >> 59, (uint)draw >> 27)).ToList();

        Assert.Equal(1024, counts.Count);
        Assert.Equal(1023, counts.Sum(bin => Math.Pow(bin.Value - 256, 2) / 256), 4.5 * Math.Sqrt(2 * 1023));
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(0, true)]
    [InlineData(32, false)]
    [InlineData(32, true)]
    public void No_pair_of_vehicles_or_of_sweeps_is_correlated(int half, bool bySweep)
    {
        double[][] series = [.. Enumerable.Range(0, Size).Select(i => Enumerable.Range(0, Size)
            .Select(j => (double)(uint)((bySweep ? Table[j][i] : Table[i][j]) >> half)).ToArray())];

        // The sum of all squared correlations also tests the four draws at the corners of every rectangle,
        // whose inputs add up.
        double[] squares = [.. Enumerable.Range(0, Size).SelectMany(i => Enumerable.Range(0, i)
            .Select(j => (Size - 1) * Math.Pow(Correlation.Pearson(series[i], series[j]), 2)))];

        Assert.Equal(1, squares.Average(), 4.5 * Math.Sqrt(2.0 / squares.Length));
        Assert.InRange(squares.Max(), 0, 6.2 * 6.2);
    }

    private static ulong[] DrawsOf(int vehicle)
    {
        var key = Noise.Derive(1, (ulong)vehicle).AsLane();
        ulong DrawIn(int sweep) => new Draws<ScalarLanes, double>(Noise.Derive(2, (ulong)sweep)).Of(key).Bits();
        return [.. Enumerable.Range(0, Size).Select(DrawIn)];
    }
}
