using System.Text.Json;
using FtlOrleans.Kinetics;

namespace FtlOrleans.Tests;

public sealed class PenetrationCommandTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task A_percentage_gives_the_penetration_that_reaches_it()
    {
        var answer = (await scratch.Succeed("penetration", "--reduction", "20%", "--rho", "0.3", "--json")).Json;

        Assert.Equal(0.2, Equilibrium.VarianceReduction(0.3, answer.GetProperty("p").GetDouble()), 1e-10);
        Assert.Equal(0.395885, answer.GetProperty("p").GetDouble(), 5e-7);
        Assert.Equal(0.3901, answer.GetProperty("max_reduction").GetDouble(), 5e-5);
    }

    [Fact]
    public async Task Out_of_reach_gives_null_and_the_most_that_can_be_had()
    {
        var answer = (await scratch.Succeed("penetration", "--reduction", "0.6", "--rho", "0.5", "--json")).Json;

        Assert.Equal(JsonValueKind.Null, answer.GetProperty("p").ValueKind);
        Assert.Equal(0.484, answer.GetProperty("max_reduction").GetDouble(), 5e-4);
    }

    [Fact]
    public async Task Every_bad_value_is_named()
    {
        var outcome = await scratch.Ftl("penetration", "--reduction", "20", "--rho", "NaN", "--a", "-1");

        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Contains("--reduction: '20' is out of range", outcome.Error);
        Assert.Contains("--rho: 'NaN' is not a number", outcome.Error);
        Assert.Contains("--a: '-1' is out of range", outcome.Error);
    }

    public void Dispose() => scratch.Dispose();
}
