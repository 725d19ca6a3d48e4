using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>
/// The bits of every solver's results, as commit f1dca62 computed them. These tests say "this changed", and the
/// reference tests say "this is wrong". A change that is meant raises the numerics version along with the hash.
/// </summary>
[OnlyComputes]
public class PinnedBitsTests
{
    /// <summary>Statistics are stored by position, so those added later leave the first nine alone.</summary>
    private const int PinnedStatistics = 9;

    private const string Shared = "times: [0, 0.5, 2]\nreplicates: 2\nseed: 12345678901234567890\n";
    private const string Controls = "p: [0, 0.4, 1]\nmu: [0, 0.7]\n";
    private const string BothSchemes = "scheme: [local, look-ahead]\n";
    private const string FiniteA = "closure: finite-a\np: [0.4, 1]\n";
    private const string Unscaled = "p: 0.4\nmu: 0.7\na: 3\nnu: 20\nsigma2: [0, 0.004]\nknudsen: 0.03\n";

    private const string Ring = Roads.FirstTest + "cells: 19\nparticles: 1501\n";

    private const string OpenRoad = """
        road: {from: -1, to: 2, boundary: open}
        initial:
          - {from: -1, to: 0.2, rho: 0.15, headway: {min: 1, max: 40}}
          - {from: 0.7, to: 2, rho: 0.8, headway: {max: 2}}
        cells: 13
        particles: 1203

        """;

    private const string OpenRoadAtEquilibrium = """
        road: {from: 0, to: 3, boundary: open}
        initial: [{from: 0, to: 1.3, rho: 0.2}, {from: 1.3, to: 3, rho: 0.6}]
        headway: equilibrium
        cells: 11
        particles: 907

        """;

    private const string Uniform = "rho: [0.05, 0.3, 1]\nheadway: {min: 0.5, max: 6}\nparticles: 1001\n";
    private const string UniformAtEquilibrium = "rho: 0.3\nheadway: equilibrium\nparticles: 1001\n";

    [Fact]
    public void The_pins_are_those_of_this_numerics_version() => Assert.Equal(1, Solvers.NumericsVersion);

    [Theory]
    [InlineData("ed861709eb5122cf", Ring + Controls + "epsilon: [1e-2, 1e-3]")]
    [InlineData("4ecf2691128c7095", Ring + Controls + "scheme: look-ahead")]
    [InlineData("20299f6a07254730", Ring + Controls + BothSchemes + "knudsen: 0")]
    [InlineData("b2cbb56c7f710284", Ring + Unscaled + BothSchemes)]
    [InlineData("0bac07faff5acd5b", OpenRoad + Controls)]
    [InlineData("083fad8b289bf80a", OpenRoad + Controls + "scheme: look-ahead")]
    [InlineData("ad08c4a168104689", OpenRoadAtEquilibrium + Controls + BothSchemes + "knudsen: [0, 0.01]")]
    [InlineData("758a35e013b13727", "rho: 0.3\np: 0.4\ncells: [1, 2]\nparticles: [2, 67]\nscheme: [local, look-ahead]")]
    public void Kinetic_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("kinetic", spec));

    [Theory]
    [InlineData("3906d9d5a9c9c1b0", Uniform + Controls + "epsilon: [0.1, 1e-3]")]
    [InlineData("4799ae217daa85ef", Uniform + Controls + "knudsen: 0")]
    [InlineData("5ec119c1d4d5ed14", Uniform + Unscaled)]
    [InlineData("63151a5bb6b0a90a", UniformAtEquilibrium + Controls)]
    [InlineData("4aeebfba44f348cf", "rho: 0.3\np: 0.4\nparticles: [2, 67, 70001]")]
    public void Homogeneous_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("homogeneous", spec));

    [Theory]
    [InlineData("27ebb0b4a86d0656", Uniform + Controls + "a: [1, 10]")]
    [InlineData("bfa672b3bae9bb3e", Uniform + FiniteA + "mu: [0, 0.7]\nepsilon: [1e-2, 1e-4]")]
    [InlineData("4cc823fca595a267", Uniform + Unscaled + "closure: finite-a")]
    [InlineData("52a1fa6f7f9c4100", UniformAtEquilibrium + Controls)]
    public void Equilibrium_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("equilibrium", spec));

    [Theory]
    [InlineData("f2e28625832ef974", Uniform + "p: [0, 0.4]\nmu: 0.7")]
    [InlineData("38127a6de96a4fb8", UniformAtEquilibrium + Controls + "a: 3")]
    [InlineData("450e0ee4e5555188", "rho: 0.1\np: 1\nheadway: {min: 1, max: 1}")]
    public void Fokker_Planck_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("fokker-planck", spec));

    [Theory]
    [InlineData("620b217e4c901f26", Ring + "p: [0, 0.4]\na: [1, 10]")]
    [InlineData("fd1989b001cac3cb", Ring + FiniteA)]
    [InlineData("ca0e34f771ce9f06", OpenRoad + "p: [0, 0.4]")]
    [InlineData("d319dfd64ce05cd0", OpenRoadAtEquilibrium + Unscaled + "closure: [paper, finite-a]")]
    public void First_order_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("first-order", spec));

    [Theory]
    [InlineData("50b2d9a3e95a9c92", Ring + Controls + "knudsen: [0.01, 2]")]
    [InlineData("cb8767312bddd9e6", Ring + Controls + "knudsen: 0")]
    [InlineData("45e41a96c119892f", OpenRoad + Unscaled)]
    [InlineData("4d5e78ad09a182cb", OpenRoadAtEquilibrium + Controls + "knudsen: [0, 0.01]")]
    public void Second_order_keeps_its_bits(string pin, string spec) => Assert.Equal(pin, Bits("second-order", spec));

    /// <summary>A hash of the first and the second replicate of every point.</summary>
    private static string Bits(string solver, string text)
    {
        var spec = Spec.Parse($"solver: {solver}\n{Shared}{text}");
        long replicates = spec.Runs / spec.Points;
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        for (int point = 0; point < spec.Points; point++)
        {
            for (int replicate = 0; replicate < replicates; replicate++)
            {
                Write(writer, Run.ToEnd(spec.PointAt(point).Scenario, replicate));
            }
        }

        return Fingerprint.Of(bytes.ToArray());
    }

    private static void Write(BinaryWriter writer, RunResult result)
    {
        writer.Write(result.Collisions);
        Write(writer, [result.Bins.HeadwayRange, result.Bins.SpeedRange]);
        foreach (var observation in result.Observations)
        {
            Write(writer, observation.Statistics.AsSpan(0, PinnedStatistics));
            Write(writer, observation.Profile);
            Write(writer, observation.Headways);
            Write(writer, observation.Speeds);
        }
    }

    private static void Write(BinaryWriter writer, ReadOnlySpan<double> values)
    {
        writer.Write(values.Length);
        foreach (double value in values)
        {
            // The sign of a computed NaN depends on the processor, and no table shows it.
            writer.Write(double.IsNaN(value) ? double.NaN : value);
        }
    }
}
