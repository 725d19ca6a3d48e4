using System.Globalization;
using System.Text;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

public class AsTypedTests
{
    [Theory]
    [InlineData("1e-4")]
    [InlineData("1E-4")]
    [InlineData("\"0.0001\"")]
    [InlineData("' 1.e-04 '")]
    [InlineData(".0001")]
    [InlineData("+0.000_1")]
    [InlineData("0.01%")]
    [InlineData("1e\u22124")]
    [InlineData("“0.0001”")]
    [InlineData("!!float 0.0001")]
    public void Every_spelling_of_a_real_is_the_number(string typed) =>
        Assert.Equal([1e-4], Specs.With($"epsilon: {typed}").Column(Parameter.Epsilon));

    [Theory]
    [InlineData("1e5", 100_000)]
    [InlineData("100_000", 100_000)]
    [InlineData("2.5e3", 2500)]
    [InlineData("1000.0", 1000)]
    [InlineData("010", 10)]
    public void Every_spelling_of_a_count_is_the_number(string typed, int count) =>
        Assert.Equal(count, Specs.With($"particles: {typed}").PointAt(0).Scenario.Particles);

    [Theory]
    [InlineData("{from: 0, to: 0.6, step: 0.2}", "0 0.2 0.4 0.6")]
    [InlineData("{from: 0.6, to: 0, step: 0.2}", "0.6 0.4 0.2 0")]
    [InlineData("{from: 0.6, to: 0, step: -0.2}", "0.6 0.4 0.2 0")]
    [InlineData("{from: 0, to: 1, count: 5}", "0 0.25 0.5 0.75 1")]
    [InlineData("{from: 0.1, to: 0.7, count: 7}", "0.1 0.2 0.3 0.4 0.5 0.6 0.7")]
    [InlineData("{from: 0, to: 1, count: 4}", "0 0.3333333333333333 0.6666666666666666 1")]
    [InlineData("{from: 0%, to: 21%, step: 7%}", "0 0.07 0.14 0.21")]
    [InlineData("{from: 0.5, to: 0.5, step: 0.1}", "0.5")]
    [InlineData("[0, {from: 0.01, to: 1, count: 3, scale: log}, 0.1]", "0 0.01 0.1 1")]
    [InlineData("[0.2, 0.20, 20%, 2e-1]", "0.2")]
    [InlineData("[-0, 0, -0.0]", "0")]
    [InlineData("[1,0]", "1 0")]
    public void An_axis_has_exactly_the_values_meant_and_prints_them_so(string typed, string printed)
    {
        var spec = Specs.With($"p: {typed}");
        var values = spec.Column(Parameter.P).Select(p => p.ToString(CultureInfo.InvariantCulture));
        Assert.Equal(printed, string.Join(' ', values));
        Assert.Empty(spec.Warnings);
    }

    [Fact]
    public void A_log_range_over_whole_decades_gives_the_exact_powers_of_ten()
    {
        var ends =
            from first in Enumerable.Range(-12, 25)
            from last in Enumerable.Range(-12, 25)
            where first != last
            select (first, last);
        foreach (var (first, last) in ends)
        {
            int decades = Math.Abs(last - first);
            string range = $"{{from: 1e{first}, to: 1e{last}, count: {(3 * decades) + 1}, scale: log}}";
            var spec = Specs.With($"solver: equilibrium\na: {range}");
            int direction = Math.Sign(last - first);
            var powers = Enumerable.Range(0, decades + 1).Select(step => $"1e{first + (step * direction)}");
            Assert.Equal(powers.Select(text => double.Parse(text, CultureInfo.InvariantCulture)),
                spec.Column(Parameter.A).Where((_, i) => i % 3 == 0));
        }
    }

    [Fact]
    public void A_range_of_counts_is_rounded_and_a_range_of_reals_never_is()
    {
        Assert.Equal([100, 316, 1000],
            Specs.With("particles: {from: 100, to: 1000, count: 3, scale: log}").Column(Parameter.Particles));
        Assert.Equal([1, 2], Specs.With("cells: {from: 1, to: 2, count: 5}").Column(Parameter.Cells));
        Assert.Equal([10, 10.5, 11], Specs.With("a: {from: 10, to: 11, count: 3}").Column(Parameter.A));
    }

    [Fact]
    public void A_step_that_misses_the_end_gives_the_values_up_to_it_and_a_warning()
    {
        var spec = Specs.With("p: {from: 0, to: 1, step: 0.3}");
        Assert.Equal([0, 0.3, 0.6, 0.9], spec.Column(Parameter.P));
        Assert.StartsWith("sweep.yaml:1: p's step of 0.3 does not land on 1: the range stops at 0.9.",
            Assert.Single(spec.Warnings));
    }

    [Theory]
    [InlineData("Epsilon: 0.02", "epsilon: 0.02")]
    [InlineData("ε: 0.02", "epsilon: 0.02")]
    [InlineData("ϵ: 0.02", "epsilon: 0.02")]
    [InlineData("EPS : 0.02", "epsilon: 0.02")]
    [InlineData("μ: 0.5", "mu: 0.5")]
    [InlineData("\u00b5: 0.5", "mu: 0.5")]
    [InlineData("σ²: 0.02\nν: 50\nκ: 0.5", "sigma2: 0.02\nnu: 50\nknudsen: 0.5")]
    [InlineData("solver: Fokker_Planck", "solver: fokker-planck")]
    [InlineData("scheme: lookahead", "scheme: look-ahead")]
    [InlineData("replicates: {Relative-Error: 1%}",
        "replicates: {statistic: speed_variance, relative_error: 0.01, min: 4, max: 256}")]
    [InlineData("road:\n\u00a0\u00a0to:\u00a05\t# pasted\n\t", "road: {to: 5}")]
    [InlineData("p: [\n\t0,\n\t1,\n]", "p: [0, 1]")]
    [InlineData("p: &both [0, 1]\nmu: *both", "p: [0, 1]\nmu: [0, 1]")]
    [InlineData("cases: [&first {p: 0, mu: 0.5}, {<<: *first, P: 1}]", "cases: [{p: 0, mu: 0.5}, {p: 1, mu: 0.5}]")]
    public void Another_way_to_write_it_is_the_same_spec(string typed, string clean)
    {
        Assert.Equal(Specs.With(clean).ToJson(), Specs.With(typed).ToJson());
        Assert.NotEqual(Specs.With("").ToJson(), Specs.With(typed).ToJson());
    }

    [Theory]
    [InlineData("{\"rho\":0.3,\"times\":[1,2,\n3,4]}")]
    [InlineData("{\r\n\t\"$schema\": \"./spec.schema.json\",\r\n\t\"rho\": 3E-1,"
        + "\r\n\t\"times\": [\r\n\t\t4, 3, 2, 1\r\n\t]\r\n}")]
    [InlineData("// A note\n{\n  \"rho\": 0.3, // another\n  /* and\n  more */ \"times\": [1, 2, 3, 4,],\n}")]
    public void Json_is_read_as_editors_and_programs_write_it(string text) =>
        Assert.Equal(Specs.With("times: [1, 2, 3, 4]").ToJson(), Spec.Parse(text).ToJson());

    [Theory]
    [InlineData("utf-8", true, "\r\n")]
    [InlineData("utf-8", false, "\r")]
    [InlineData("utf-16", true, "\r\n")]
    [InlineData("utf-16", false, "\n")]
    [InlineData("utf-16BE", true, "\n")]
    [InlineData("utf-32", true, "\n")]
    [InlineData("latin1", false, "\r\n")]
    public void Encodings_line_ends_and_comments_change_nothing(string encoding, bool marked, string lineEnd)
    {
        string text = "# Départ\n---\nname: café # a note\n\n\u00b5: [0.1, 1]   \nrho: 0.3\n...\n"
            .ReplaceLineEndings(lineEnd);
        using var bytes = new MemoryStream(Encoding.GetEncoding(encoding).GetBytes((marked ? "\ufeff" : "") + text));
        Assert.Equal(Specs.With("name: café\nmu: [0.1, 1]").ToJson(), Spec.Read(bytes, "-", null, []).ToJson());
    }

    [Fact]
    public void A_locale_with_decimal_commas_changes_nothing()
    {
        const string Text = "p: {from: 0, to: 0.6, step: 0.2}\nmu: 12.5%\nseed: 1.5e3";
        string expected = Specs.With(Text).ToJson();
        var usual = CultureInfo.CurrentCulture;
        var commas = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        commas.NumberFormat.NumberDecimalSeparator = ",";
        commas.NumberFormat.NumberGroupSeparator = ".";
        CultureInfo.CurrentCulture = commas;
        try
        {
            Assert.Equal(expected, Specs.With(Text).ToJson());
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    [Fact]
    public void A_seed_keeps_all_its_digits() =>
        Assert.Equal(ulong.MaxValue - 1, Specs.With("seed: 18446744073709551614").PointAt(0).Scenario.Seed);

    [Theory]
    [InlineData("--wrokers", "--workers")]
    [InlineData("--work", "--workers")]
    [InlineData("--output", "--out")]
    [InlineData("-set", "--set")]
    [InlineData("--banana", null)]
    [InlineData("", null)]
    public void The_nearest_name_is_a_slip_or_an_abbreviation_away(string typed, string? meant) =>
        Assert.Equal(meant, Spelling.Nearest(typed, ["--out", "--set", "--workers", "--detach", "--data"]));
}
