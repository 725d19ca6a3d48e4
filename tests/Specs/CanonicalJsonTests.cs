using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

public class CanonicalJsonTests
{
    /// <summary>Sweeps' ids are hashed from this text. If it changes, every stored sweep gets another id.</summary>
    [Fact]
    public void The_resolved_form_never_changes() => Assert.Equal(
        """
        {"name":"caf\u00E9 \u003Cb\u003E","solver":["kinetic","equilibrium"],
        "p":{"from":0,"to":1,"count":201,"scale":"linear"},
        "epsilon":[1E-05,3.1622776601683795E-05,0.0001],
        "rho":0.3,"particles":100000,"cells":50,"scheme":"local","closure":"paper",
        "road":{"from":-4,"to":4,"boundary":"open"},
        "initial":[{"from":-2,"to":0,"rho":0.2,"headway":{"min":0,"max":32}},
        {"from":0,"to":2,"rho":0.5,"headway":"equilibrium"}],"times":[3],
        "replicates":{"statistic":"flux","relative_error":0.01,"min":4,"max":256},"seed":1,
        "cases":[{"mu":0.1},{"mu":1,"a":20}]}
        """.ReplaceLineEndings(""),
        Specs.With("""
            cases: [{mu: 10%}, {a: 2e1, mu: 1}]
            name: café <b>
            eps: {from: 1e-5, to: 1e-4, count: 3, scale: log}
            p: {from: 0, to: 1, step: 0.005}
            solver: [kinetic, equilibrium]
            road: {boundary: open}
            initial: [{from: 0, to: 2, rho: 0.5, headway: equilibrium}, {from: -2, to: 0, rho: 0.2}]
            replicates: {statistic: flux, relative_error: 1%}
            """).ToJson());

    [Theory]
    [InlineData("{from: 0, to: 1, step: 0.25}")]
    [InlineData("{from: 1, to: 0, step: 0.0003}")]
    [InlineData("{from: 0, to: 1, count: 301}")]
    [InlineData("{from: 1e-6, to: 1, count: 2000, scale: log}")]
    public void A_range_and_the_list_of_its_values_resolve_alike(string range)
    {
        var spec = Specs.With($"p: {range}");
        string listed = string.Join(", ", spec.Column(Parameter.P).Select(TypedNumber.Show));
        Assert.Equal(spec.ToJson(), Specs.With($"p: [{listed}]").ToJson());
        Assert.Equal(spec.Column(Parameter.P), Spec.Parse(spec.ToJson()).Column(Parameter.P));
    }

    [Fact]
    public void Defaults_written_out_resolve_alike() => Assert.Equal(
        Specs.With("").ToJson(),
        Specs.With("name: sweep\nsolver: [kinetic]\np: 0\nmu: 1.0\nepsilon: 1e-2\n"
            + "times: [3]\nreplicates: 4\nroad: {from: -4}\nseed: 1").ToJson());

    [Fact]
    public void A_spec_whose_resolved_form_could_not_be_read_again_is_refused() =>
        Specs.Refused(
            "rho: 0.3\nsolver: equilibrium\ncells: 1\ncases: [{particles: [7, {from: 100, to: 1_600_000, step: 1}]}]",
            0,
            "limit of 16 MiB");
}
