namespace FtlOrleans.Tests;

/// <summary>The tables that <c>ftl run</c> wrote at commit f1dca62: their numbers, order and spelling.</summary>
public class PinnedTablesTests
{
    private const string EverySolver = """
        name: solvers
        solver: [kinetic, homogeneous, equilibrium, fokker-planck, first-order, second-order]
        p: [0, 0.5]
        mu: [0.2, 1]
        rho: 0.3
        initial:
          - {from: -2, to: 0, rho: 0.2, headway: {min: 0, max: 10}}
          - {from: 0, to: 2, rho: 0.3, headway: equilibrium}
        particles: 500
        cells: 9
        times: [0, 1.5]
        replicates: 3
        """;

    /// <summary>Two points fail, since closure finite-a has no equilibrium at p = 0.</summary>
    private const string CasesWithFailures = """
        name: cases
        p: [0.25, 0]
        rho: 0.4
        road: {from: 0, to: 2, boundary: open}
        cells: 5
        times: 1
        replicates: 2
        seed: 7
        cases:
          - {particles: 300, scheme: [local, look-ahead], knudsen: [0, 0.02]}
          - {particles: 200, epsilon: 0.05, cells: 3}
          - {solver: [equilibrium, first-order], closure: [paper, finite-a]}
        """;

    private const string EffectToAPrecision = """
        name: precision
        solver: homogeneous
        p: [0, 0.3, 1]
        rho: [0.2, 0.5]
        particles: 400
        times: [1, 3]
        replicates: {statistic: variance_reduction, relative_error: 0.06, min: 4, max: 40}
        """;

    [Theory]
    [InlineData(EverySolver, 0, "2d17311faf6b",
        "dcc00302a81803bb e36e8d6784c78360 b13afac9dd6f28ce bc22f7cbfee3cc47")]
    [InlineData(CasesWithFailures, 1, "ca803c00e520",
        "a7ef285d915de2c7 1923f11fa370cf90 7c6f60a5ffa61abe 048a47341a10ab2c")]
    [InlineData(EffectToAPrecision, 0, "30c5667120ad",
        "d7f475a9c366d77d 0003d7ca70757a11 15c55bb971c40607 cc4b21efe6b15f15")]
    public async Task The_four_tables_keep_their_bytes(string spec, int exitCode, string id, string pins)
    {
        using var scratch = new Scratch();

        var outcome = await scratch.Ftl("run", scratch.Write("spec.yaml", spec));

        Assert.True(outcome.Code == exitCode, outcome.Error);
        Assert.Equal(id, ResultFolder.Manifest(scratch["results"]).GetProperty("id").GetString());
        Assert.Equal(pins, ReleasedTables.Fingerprints(scratch["results"]));
    }
}
