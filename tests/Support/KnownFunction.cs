using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>A function on the unit cube whose Sobol' indices are known exactly.</summary>
/// <param name="Name">What a table calls it.</param>
/// <param name="Value">Its value, from the inputs and the seed of the noise.</param>
/// <param name="FirstOrder">The true index of each input, and then of the noise if there is any.</param>
/// <param name="Total">The same for the total indices.</param>
/// <param name="HasNoise">Whether it reads the seed.</param>
internal sealed record KnownFunction(
    string Name, Func<double[], int, double> Value, double[] FirstOrder, double[] Total, bool HasNoise = false)
{
    /// <summary>sin x + 7·sin² y + 0.1·z⁴·sin x on [−π, π]³.</summary>
    public static KnownFunction Ishigami { get; } = MakeIshigami(a: 7, b: 0.1);

    /// <summary>Sobol's Π (|4x − 2| + a)/(1 + a), which has a kink in each input.</summary>
    public static KnownFunction Kinked { get; } = MakeKinked([0, 0.5, 3, 9, 99, 99]);

    /// <summary>
    /// 2x + y + noise, each of the three uniform on a range of 1. The least change of the third input gives other
    /// noise, as in a chaotic simulation, though it changes nothing on average.
    /// </summary>
    public static KnownFunction Chaotic { get; } = new(
        "chaotic noise",
        (x, seed) => (2 * x[0]) + x[1] + Noise.Uniform(Noise.Mix((ulong)seed), BitConverter.DoubleToUInt64Bits(x[2])),
        FirstOrder: [4 / 6.0, 1 / 6.0, 0, 0],
        Total: [4 / 6.0, 1 / 6.0, 0, 1 / 6.0],
        HasNoise: true);

    public OutcomeSpread Estimate(int samples, ulong seed)
    {
        int inputs = Total.Length - (HasNoise ? 1 : 0);
        var design = new SampleDesign(inputs, seed);
        var layout = new SampleLayout([.. Enumerable.Range(0, inputs)], HasNoise, samples);
        var values = new double[layout.Points];
        var shares = new double[inputs];
        for (int index = 0; index < values.Length; index++)
        {
            var (sample, point) = Math.DivRem(index, layout.PointsPerSample);
            for (int input = 0; input < inputs; input++)
            {
                shares[input] = design.ShareOf(input, sample, layout.DrawOf(point, input));
            }

            values[index] = Value(shares, design.SeedOf(sample, layout.DrawOf(point, layout.NoiseFactor)));
        }

        return new SobolEstimator(design, layout).Analyse(values);
    }

    /// <summary>Each index of one design, beside its true value.</summary>
    public IEnumerable<(Estimate Stated, double Truth)> Compare(int samples, ulong seed)
    {
        var indices = Estimate(samples, seed).Indices;
        return indices.Select(pair => pair.FirstOrder).Zip(FirstOrder)
            .Concat(indices.Select(pair => pair.Total).Zip(Total));
    }

    private static KnownFunction MakeIshigami(double a, double b)
    {
        double ofX = Math.Pow(1 + (b * Math.Pow(Math.PI, 4) / 5), 2) / 2;
        double ofY = a * a / 8;
        double ofXAndZ = 8 * b * b * Math.Pow(Math.PI, 8) / 225;
        double all = ofX + ofY + ofXAndZ;
        double At(double x, double y, double z) =>
            (Math.Sin(x) * (1 + (b * Math.Pow(z, 4)))) + (a * Math.Sin(y) * Math.Sin(y));
        static double Angle(double share) => Math.PI * ((2 * share) - 1);

        return new(
            "Ishigami",
            (x, _) => At(Angle(x[0]), Angle(x[1]), Angle(x[2])),
            FirstOrder: [ofX / all, ofY / all, 0],
            Total: [(ofX + ofXAndZ) / all, ofY / all, ofXAndZ / all]);
    }

    private static KnownFunction MakeKinked(double[] a)
    {
        double[] alone = Array.ConvertAll(a, weight => 1 / (3 * (1 + weight) * (1 + weight)));
        double square = alone.Aggregate(1.0, (product, part) => product * (1 + part));
        return new(
            "Sobol's g, 6 inputs",
            (x, _) => x.Zip(a, (share, weight) => (Math.Abs((4 * share) - 2) + weight) / (1 + weight))
                .Aggregate((product, factor) => product * factor),
            FirstOrder: Array.ConvertAll(alone, part => part / (square - 1)),
            Total: Array.ConvertAll(alone, part => part * square / (1 + part) / (square - 1)));
    }
}
