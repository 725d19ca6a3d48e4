using FtlOrleans.Reports;
using FtlOrleans.Specs;
using static FtlOrleans.Tests.RuleSpecs;

namespace FtlOrleans.Tests;

public class OwnParameterTests
{
    [Theory]
    [InlineData("-2", -2.0)]
    [InlineData("[-3, -1, -2]", -3.0, -1.0, -2.0)]
    [InlineData("[-1e300, 5e-324, 0, -0]", -1e300, 5e-324, 0.0)]
    [InlineData("{from: -0.3, to: 0.3, step: 0.2}", -0.3, -0.1, 0.1, 0.3)]
    [InlineData("{from: 0.1, to: -0.2, count: 4}", 0.1, 0.0, -0.1, -0.2)]
    public void An_own_parameter_takes_any_finite_values(string typed, params double[] values)
    {
        var spec = WithNext("s + k", $"parameters: {{k: {typed}}}");

        Assert.Equal(values, spec.Column(spec.Axis("k")));
        Assert.Equal(3 + values[0], spec.Next());
        AssertReadsBack(spec);
    }

    [Theory]
    [InlineData(-0.5)]
    [InlineData(1e20)]
    [InlineData(-1e40)]
    public void A_long_even_list_of_any_size_and_sign_reads_back(double step)
    {
        double[] values = [.. Enumerable.Range(1, 1100).Select(index => index * step)];

        var spec = WithNext("s + k", $"parameters: {{k: [{string.Join(", ", values)}]}}");

        Assert.Equal(values, spec.Column(spec.Axis("k")));
        AssertReadsBack(spec);
    }

    [Theory]
    [InlineData(".inf", "infinite")]
    [InlineData("", "k is empty")]
    [InlineData("2 * a", "not a number")]
    [InlineData("{from: 0, to: 1e30, count: 3}", "past the limit of 1e12")]
    [InlineData("{from: -1, to: -9, count: 3, scale: log}", "both ends must be above 0")]
    [InlineData("{from: -1e6, to: -1000000.00000001, count: 1000}", "too fine")]
    public void A_bad_value_is_the_only_error(string typed, string phrase) =>
        Refused($"parameters:\n  k: {typed}\nrule: {{next: s * k}}", "2", phrase);

    [Theory]
    [InlineData("mu", "is a key of the spec")]
    [InlineData("times", "is a key of the spec")]
    [InlineData("kappa", "a spelling of the spec's key knudsen")]
    [InlineData("P", "a spelling of the spec's key p")]
    [InlineData("v", "is a variable")]
    [InlineData("theta", "is a variable")]
    [InlineData("exp", "is a function")]
    [InlineData("T", "clashes with t")]
    [InlineData("by", "clashes with by")]
    [InlineData("series", "clashes with series")]
    [InlineData("half_width", "clashes with half_width")]
    [InlineData("flux_mesh_error", "clashes with flux_mesh_error")]
    [InlineData("my-gain", "is no name")]
    [InlineData("2k", "is no name")]
    [InlineData("γ", "is no name")]
    [InlineData("=cmd()", "is no name")]
    [InlineData("a_name_that_goes_on_for_more_than_40_letters", "longer than the limit")]
    [InlineData("gain", "given twice")]
    [InlineData("Gain_", "differs from gain only in case or underscores")]
    public void A_name_that_clashes_or_is_no_identifier_is_refused(string name, string phrase) =>
        Refused($"parameters:\n  gain: 1\n  {name}: 2\nrule: {{next: s * gain}}", "3", $"'{name}'", phrase);

    [Fact]
    public void No_column_of_the_summary_or_the_runs_can_be_a_name()
    {
        var spec = WithNext("s * theta\n  outside: discard", "assist: per-vehicle");
        var columns = new SummaryTable(spec).Header.Concat(new RunsTable(spec).Header).Select(column => column.Name);

        Assert.Contains("discarded_se", columns);
        Assert.All(columns, column => Refused($"parameters: {{{column}: 1}}", "1", $"the parameter '{column}'"));
    }

    [Fact]
    public void Cases_and_settings_set_own_parameters_as_any_other_axis()
    {
        using var scratch = new Scratch();
        scratch.Write("design.csv", "p;v_max\n0;-1,5\n0,5;\n");
        scratch.Write("sweep.yaml", "rho: 0.3\nparameters: {v_max: 7, count: 1}\nrule: {next: p + v_max * count}");
        double[] Values(params string[] settings)
        {
            var spec = Spec.Load(scratch["sweep.yaml"], settings);
            Assert.Empty(spec.Warnings);
            Assert.Equal(["v_max", "count"], spec.WrittenAxes.Where(axis => axis.IsOwn).Select(axis => axis.Name));
            AssertReadsBack(spec);
            return spec.Column(spec.Axis("v_max"));
        }

        Assert.Equal([1, 2], Values("v_max=[1, 2]"));
        Assert.Equal([-3], Values("parameters.VMax=-3"));
        Assert.Equal([1, 2, 4], Values("cases=[{v_max: [1, 2]}, {parameters: {v_max: 4}}]"));
        Assert.Equal([-1.5, 7], Values($"cases={scratch["design.csv"]}"));
        Refused("parameters: {count: 1}\nrule: {next: count}\ncases: [{cuont: 2}]", "3", "Did you mean count?");
    }

    [Fact]
    public void Many_swept_parameters_are_refused_by_their_count_of_points()
    {
        static string Sweep(int count, string values)
        {
            string[] names = [.. Enumerable.Range(0, count).Select(index => $"k{index}")];
            return $"parameters: {{{string.Join(", ", names.Select(name => $"{name}: {values}"))}}}\n"
                + $"rule: {{next: {string.Join(" + ", names)}}}";
        }

        Assert.Equal(1_594_323, Specs.With(Sweep(13, "[-1, 1, 2]")).Points);
        Assert.Equal(2 * Limits.OwnParameters, Specs.With(Sweep(Limits.OwnParameters, "2")).Next());
        Refused(Sweep(Limits.OwnParameters, "[-1, 1, 2]"), "1", "more than 1e15 points");
        Refused(Sweep(Limits.OwnParameters + 1, "1"), "1", "65 names, past the limit of 64");
    }
}
