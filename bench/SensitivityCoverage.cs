using System.Globalization;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Tests;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Bench;

/// <summary>
/// How often the 95% intervals of the Sobol' indices hold the truth, over many seeds, and how far off the indices are.
/// These are counts, not times.
/// </summary>
internal static class SensitivityCoverage
{
    private const int Seeds = 400;
    private const double Tolerance = 0.02;

    /// <summary>The inputs of tests/Reference/sensitivity.csv.</summary>
    private static readonly InputDistribution[] OfEquilibrium =
    [
        new(DistributionShape.Uniform, (0, 1), ValueRange.Share),
        new(DistributionShape.Uniform, (0.1, 0.6), ValueRange.Share),
        new(DistributionShape.LogUniform, (3, 30), ValueRange.Positive),
    ];

    public static Task RunAsync()
    {
        KnownFunction[] functions =
        [
            Equilibrium("speed_variance", moments => moments.SpeedVariance),
            Equilibrium("flux", moments => moments.Weight * moments.MeanSpeed),
            KnownFunction.Ishigami,
            KnownFunction.Kinked,
            KnownFunction.Chaotic,
        ];
        Console.WriteLine($"  {Seeds} seeds each. Last, the share of seeds with every index within {Tolerance}.");
        Console.WriteLine($"  {"",-28} samples   held  least of an index  by ±1.96 se  worst error  all within");
        foreach (var function in functions)
        {
            foreach (int samples in (int[])[64, 256, 1024])
            {
                Report(function, samples);
            }
        }

        return Task.CompletedTask;
    }

    private static KnownFunction Equilibrium(string statistic, Func<Moments, double> observe)
    {
        string[][] rows =
        [
            .. File.ReadLines("tests/Reference/sensitivity.csv")
                .Select(line => line.Split(','))
                .Where(fields => fields[0] == statistic),
        ];
        double[] Column(int index) => [.. rows.Select(row => double.Parse(row[index], CultureInfo.InvariantCulture))];

        double At(double[] shares, int seed)
        {
            double[] inputs = [.. OfEquilibrium.Zip(shares, (input, share) => input.Quantile(share))];
            var scenario = new Scenario { P = inputs[0], Density = inputs[1], A = inputs[2] };
            return observe(EquilibriumLaw.For(scenario).Moments with { Weight = scenario.Density });
        }

        return new($"equilibrium, {statistic}", At, Column(2), Column(3));
    }

    private static void Report(KnownFunction function, int samples)
    {
        List<(Estimate Stated, double Truth)[]> bySeed =
        [
            .. ParallelEnumerable.Range(1, Seeds).Select(seed => function.Compare(samples, (ulong)seed).ToArray()),
        ];
        static double Miss((Estimate Stated, double Truth) index) => Math.Abs(index.Stated.Mean - index.Truth);
        double[] Coverage(Func<Estimate, double> halfWidth) =>
        [
            .. bySeed[0].Select((_, index) =>
                bySeed.Average(indices => Miss(indices[index]) <= halfWidth(indices[index].Stated) ? 1.0 : 0)),
        ];

        double[] held = Coverage(stated => stated.HalfWidth);
        double byNormal = Coverage(stated => 1.96 * stated.Error).Average();
        double[] worst = [.. bySeed.Select(indices => indices.Max(Miss))];
        double within = worst.Average(miss => miss <= Tolerance ? 1.0 : 0);
        Console.WriteLine($"  {function.Name,-28} {samples,7}  {held.Average(),5:0.0%}  {held.Min(),17:0.0%}  "
            + $"{byNormal,11:0.0%}  {worst.Median(),11:0.0000}  {within,10:0.0%}");
    }
}
