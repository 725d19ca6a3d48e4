using FtlOrleans.Grains;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>
/// The names under which commit f1dca62 stored sweeps and runs, at numerics version 1. They must never change: a new
/// parameter left at its default adds nothing to a run's key or to the resolved spec.
/// </summary>
public class PinnedKeysTests
{
    private const int NumericsVersion = 1;

    private const string Defaults = "rho: 0.3";

    /// <summary>The axes stand in the reverse of the grid's order, and no list is sorted.</summary>
    private const string EveryAxis = """
        closure: [finite-a, paper]
        scheme: [look-ahead, local]
        cells: [7, 3]
        particles: [2000, 100]
        rho: [0.6, 0.25]
        knudsen: [0.02, 0]
        sigma2: [0.001, 0]
        nu: [300, 40]
        a: [12, 5]
        epsilon: [0.02, 0.001]
        mu: [1, 0.3]
        p: [0.5, 0]
        solver: [second-order, kinetic, first-order, homogeneous, fokker-planck, equilibrium]
        headway: {min: 0.5, max: 4}
        times: [2, 0, 0.25]
        seed: 18446744073709551615
        replicates: 2
        name: every axis
        """;

    /// <summary>Epsilon sets a, nu, sigma2 and knudsen, and the density sets the headways.</summary>
    private const string Scaled = """
        solver: [kinetic, homogeneous, equilibrium, fokker-planck, first-order, second-order]
        epsilon: [0.1, 0.003, 1e-4]
        closure: [paper, finite-a]
        rho: [0.07, 1]
        p: 0.1
        """;

    /// <summary>The last case repeats points of the first.</summary>
    private const string WithCases = """
        rho: 0.3
        p: [0, 0.5]
        cells: 20
        cases:
          - {cells: 50, particles: 50_000}
          - {solver: first-order, cells: [400, 100], closure: finite-a, p: 0.2}
          - {solver: [homogeneous, equilibrium], rho: {from: 0.1, to: 0.3, step: 0.1}, a: 4}
          - {cells: [50, 60], particles: 50_000}
        """;

    private const string LongRanges = """
        solver: homogeneous
        p: {from: 1, to: 0, step: 0.008}
        mu: [0, {from: 0.5, to: 1, count: 4}]
        particles: {from: 100, to: 1000, count: 3, scale: log}
        rho: 0.3
        times: {from: 0.01, to: 100, count: 150, scale: log}
        replicates: 1
        """;

    private const string OpenRoadToAPrecision = """
        road: {from: -1.5, to: 6, boundary: open}
        initial:
          - {from: 2, to: 6, rho: 0.9, headway: equilibrium}
          - {from: -1.5, to: 0, rho: 0.2}
          - {from: 0, to: 1, rho: 0.4, headway: {max: 3}}
        solver: [kinetic, second-order, homogeneous]
        rho: 0.5
        headway: equilibrium
        p: [0, 20%]
        replicates: {statistic: variance_reduction, relative_error: 0.05, min: 6, max: 64}
        seed: 4294967297
        """;

    [Theory]
    [InlineData(Defaults, "b89c5c3c4878")]
    [InlineData(EveryAxis, "1a7c5742c844")]
    [InlineData(Scaled, "14030914720e")]
    [InlineData(WithCases, "883b2f3c85f0")]
    [InlineData(LongRanges, "6b0605ce8d90")]
    [InlineData(OpenRoadToAPrecision, "8a3098bb1eaa")]
    public void A_sweep_keeps_its_id(string text, string id) =>
        Assert.Equal(id, Ids.OfSweep(new SpecRecord(Spec.Parse(text).ToJson(), NumericsVersion)));

    [Theory]
    [InlineData(Defaults, "1 points, 4 runs, af551e178ce45a54")]
    [InlineData(EveryAxis, "1584 points, 2864 runs, ccd046ab4c52ad51")]
    [InlineData(Scaled, "48 points, 84 runs, f74b89ba11a5ffc9")]
    [InlineData(WithCases, "18 points, 48 runs, 09fb539ff44dc6de")]
    [InlineData(LongRanges, "1890 points, 1890 runs, 98e29511b167c485")]
    [InlineData(OpenRoadToAPrecision, "6 points, 26 runs, 677848f183352a7e")]
    public void A_grid_keeps_its_run_keys_and_their_order(string text, string pin)
    {
        var spec = Spec.Parse(text);

        Assert.Equal(pin, KeysOf(spec));
        Assert.Equal(pin, KeysOf(Spec.Parse(spec.ToJson())));
    }

    [Theory]
    [InlineData("kinetic", "9cf122f11e2ca604df4c42371a676898-12")]
    [InlineData("homogeneous", "47a7b04910d8ff3f00e39b5505e8cbd0-12")]
    [InlineData("equilibrium", "03e137f8b654d125fe4624e5a0f7f0f1-12")]
    [InlineData("fokker-planck", "98d8f051f173bc53e9acd16f5baa650f-12")]
    [InlineData("first-order", "a3e1e03b6f9f658271fdc76031c368b5-12")]
    [InlineData("second-order", "d6e2d8cfdf60f1f604f3ea0e2246e4fa-12")]
    public void A_run_keeps_its_key(string solver, string key) =>
        Assert.Equal(key, KeyOf(Spec.Parse($"solver: {solver}\nrho: 0.3\np: 0.5"), point: 0, replicate: 12));

    [Theory]
    [InlineData(Defaults, """
        {"name":"sweep","solver":"kinetic","p":0,"mu":1,"epsilon":0.01,"rho":0.3,"particles":100000,"cells":50,
        "scheme":"local","closure":"paper","road":{"from":-4,"to":4,"boundary":"periodic"},"times":[3],"replicates":4,
        "seed":1}
        """)]
    [InlineData(EveryAxis, """
        {"name":"every axis","solver":["second-order","kinetic","first-order","homogeneous","fokker-planck",
        "equilibrium"],"p":[0.5,0],"mu":[1,0.3],"epsilon":[0.02,0.001],"a":[12,5],"nu":[300,40],"sigma2":[0.001,0],
        "knudsen":[0.02,0],"rho":[0.6,0.25],"particles":[2000,100],"cells":[7,3],"scheme":["look-ahead","local"],
        "closure":["finite-a","paper"],"headway":{"min":0.5,"max":4},"road":{"from":-4,"to":4,"boundary":"periodic"},
        "times":[0,0.25,2],"replicates":2,"seed":18446744073709551615}
        """)]
    [InlineData(WithCases, """
        {"name":"sweep","solver":"kinetic","p":[0,0.5],"mu":1,"epsilon":0.01,"rho":0.3,"particles":100000,"cells":20,
        "scheme":"local","closure":"paper","road":{"from":-4,"to":4,"boundary":"periodic"},"times":[3],"replicates":4,
        "seed":1,"cases":[{"particles":50000,"cells":50},{"solver":"first-order","p":0.2,"cells":[400,100],
        "closure":"finite-a"},{"solver":["homogeneous","equilibrium"],"a":4,"rho":[0.1,0.2,0.3]},{"particles":50000,
        "cells":[50,60]}]}
        """)]
    [InlineData(LongRanges, """
        {"name":"sweep","solver":"homogeneous","p":{"from":1,"to":0,"count":126,"scale":"linear"},
        "mu":[0,0.5,0.6666666666666666,0.8333333333333334,1],"epsilon":0.01,"rho":0.3,"particles":[100,316,1000],
        "cells":50,"scheme":"local","closure":"paper","road":{"from":-4,"to":4,"boundary":"periodic"},
        "times":{"from":0.01,"to":100,"count":150,"scale":"log"},"replicates":1,"seed":1}
        """)]
    [InlineData(OpenRoadToAPrecision, """
        {"name":"sweep","solver":["kinetic","second-order","homogeneous"],"p":[0,0.2],"mu":1,"epsilon":0.01,"rho":0.5,
        "particles":100000,"cells":50,"scheme":"local","closure":"paper","headway":"equilibrium","road":{"from":-1.5,
        "to":6,"boundary":"open"},"initial":[{"from":-1.5,"to":0,"rho":0.2,"headway":"equilibrium"},{"from":0,"to":1,
        "rho":0.4,"headway":{"min":0,"max":3}},{"from":2,"to":6,"rho":0.9,"headway":"equilibrium"}],"times":[3],
        "replicates":{"statistic":"variance_reduction","relative_error":0.05,"min":6,"max":64},"seed":4294967297}
        """)]
    public void A_spec_keeps_its_resolved_form(string text, string wrappedJson) =>
        Assert.Equal(wrappedJson.ReplaceLineEndings(""), Spec.Parse(text).ToJson());

    private static string KeysOf(Spec spec)
    {
        var keys = Enumerable.Range(0, spec.Points).Select(point => KeyOf(spec, point, replicate: 0));
        return $"{spec.Points} points, {spec.Runs} runs, {Fingerprint.Of(string.Join('\n', keys))}";
    }

    private static string KeyOf(Spec spec, int point, int replicate) =>
        PointKey.Of(spec.PointAt(point).Scenario, NumericsVersion).Run(replicate);
}
