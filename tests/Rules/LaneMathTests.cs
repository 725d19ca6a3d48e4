using System.Runtime.Intrinsics;
using FtlOrleans.Kinetics.Core;
using Plain = FtlOrleans.Kinetics.Core.LaneMath<FtlOrleans.Kinetics.Core.ScalarLanes, double>;

namespace FtlOrleans.Tests;

/// <summary>Our exp, log and power against the platform's, which share nothing with them.</summary>
[OnlyComputes]
public class LaneMathTests
{
    private static readonly double[] Sizes =
    [
        0, double.Epsilon, 1e-310, 1e-200, 0.3, 0.5, 1, 1.5, 2, 3, 64, 65, 66, 709.7, 710, 745, 746, 1e15 + 1, 1e200,
        double.MaxValue, double.PositiveInfinity,
    ];

    private static readonly double[] Edges = [double.NaN, .. Sizes, .. Sizes.Select(size => -size)];

    [Fact]
    public void Exp_and_log_are_within_5e_16_over_their_whole_range()
    {
        var random = new Random(1);
        double[] exponents = [.. Enumerable.Range(0, 20_000).Select(_ => 1500 * (random.NextDouble() - 0.5))];
        double[] nearOne = [.. exponents.Select(x => 1 + (x / 1000)), .. exponents.Select(x => 1 + (x / 1e12))];

        foreach (double x in (double[])[.. Edges, .. exponents, .. nearOne, .. exponents.Select(Math.Exp)])
        {
            AssertClose(Math.Exp(x), Plain.Exp(x), 5e-16, $"exp({x})");
            AssertClose(Math.Log(x), Plain.Log(x), 5e-16, $"log({x})");
        }
    }

    [Fact]
    public void A_power_follows_IEEE_754_at_zeros_negative_bases_overflow_infinities_and_NaN()
    {
        foreach (var (x, y) in Pairs())
        {
            double lostDigits = Math.Abs(y * Math.Log(Math.Abs(x))) + Math.Min(Math.Abs(y), 64);
            double relative = 5e-16 * (1 + double.MinNumber(lostDigits, 810));
            AssertClose(Math.Pow(x, y), Plain.Power(x, y), relative, $"{x}^{y}");
        }
    }

    [Fact]
    public void Small_whole_powers_and_the_plainest_values_are_exact()
    {
        Assert.Equal(8, Plain.Power(2, 3));
        Assert.Equal(-27, Plain.Power(-3, 3));
        Assert.Equal(0.0625, Plain.Power(-2, -4));
        Assert.Equal(1e15, Plain.Power(10, 15));
        Assert.Equal(1, Plain.Exp(0));
        Assert.Equal(0, Plain.Log(1));
    }

    [Fact]
    public void Every_width_gives_the_bits_of_one_lane_whatever_its_other_lanes_hold()
    {
        var pairs = Pairs().ToArray();
        new Random(2).Shuffle(pairs);
        double[] xs = [.. pairs.Select(pair => pair.X)];
        double[] ys = [.. pairs.Select(pair => pair.Y)];

        AssertSameBits<Lanes128, Vector128<double>>(xs, ys);
        AssertSameBits<Lanes256, Vector256<double>>(xs, ys);
        AssertSameBits<Lanes512, Vector512<double>>(xs, ys);
    }

    /// <summary>A number's bits, with one pattern for all NaNs: no run keeps a NaN.</summary>
    internal static ulong BitsOf(double value) => (double.IsNaN(value) ? double.NaN : value).Bits();

    private static IEnumerable<(double X, double Y)> Pairs()
    {
        var random = new Random(1);
        var usual = Enumerable.Range(0, 4000).Select(i =>
            (20 * (random.NextDouble() - 0.25), Math.Round(160 * (random.NextDouble() - 0.5), i % 3)));
        return Edges.SelectMany(x => Edges.Select(y => (x, y))).Concat(usual);
    }

    private static void AssertClose(double expected, double actual, double relative, string what)
    {
        bool isRight = expected == 0 || !double.IsFinite(expected)
            ? BitsOf(expected) == BitsOf(actual)
            : Math.Abs(actual - expected) <= (relative * Math.Abs(expected)) + double.Epsilon;
        Assert.True(isRight, $"{what} is {expected}, not {actual}");
    }

    private static void AssertSameBits<TLanes, T>(double[] xs, double[] ys)
        where TLanes : ILanes<T>
    {
        int count = TLanes.Count;
        double[] results = new double[3 * count];
        for (int start = 0; start + count <= xs.Length; start += count)
        {
            T x = TLanes.Load(ref xs[start], 0);
            TLanes.Store(LaneMath<TLanes, T>.Exp(x), ref results[0], 0);
            TLanes.Store(LaneMath<TLanes, T>.Log(x), ref results[count], 0);
            TLanes.Store(LaneMath<TLanes, T>.Power(x, TLanes.Load(ref ys[start], 0)), ref results[2 * count], 0);

            double[] own = xs[start..(start + count)];
            var powers = own.Zip(ys.Skip(start), Plain.Power);
            double[] expected = [.. own.Select(Plain.Exp), .. own.Select(Plain.Log), .. powers];
            Assert.Equal(expected.Select(BitsOf), results.Select(BitsOf));
        }
    }
}
