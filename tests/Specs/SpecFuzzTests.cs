using System.Text;
using System.Text.Json;
using CsCheck;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>Any input gives a sweep that can be stored and read back, or errors that name a place.</summary>
[OnlyComputes]
public class SpecFuzzTests
{
    private static readonly string[] Numbers =
    [
        "0", "-0", "1", "2", "3", "0.5", "0.1", "1e-3", "20%", "1e-6", "1e-12", "1e12", "-1e12", "5e-324", "1e-25",
        "1e308", "0.30000000000000004", "0.9999999999999999", "150", "2147483648", "0,5", ".nan", "''",
    ];

    private static readonly string[] Scraps =
    [
        .. Numbers, "[", "]", "{", "}", ",", ":", ": ", "- ", "? ", "\n", "\r", "\t", "  ", "#", " #", "\"", "'", "\\",
        "&a ", "*a", "<<: ", "!", "!!", "|", ">", "%", "%TAG ", "---\n", "...\n", "//", "/*", "*/", "=",
        "\0", "\u001b", "\u0085", "\u2028", "\u00a0", "\ufeff", "\uffff", "\ud800", "😀", "\\u", "\\U", "e", "_",
    ];

    [Fact]
    public void Damaged_examples_give_a_sweep_or_a_clear_error()
    {
        string folder = Path.Combine(Scratch.Repository, "examples");
        string[] texts = [.. Directory.GetFiles(folder, "*.yaml").Order().Select(File.ReadAllText)];
        string json = Spec.Parse(texts.First(text => text.Contains("initial:"))).ToJson();
        var edit = Gen.Select(Gen.Double.Unit, Gen.Int[0, 3], Gen.OneOf(Scraps));
        var damaged = Gen.OneOf<string>([json, .. texts])
            .Select(edit.Array[1, 3], (text, edits) => edits.Aggregate(text, Damage));
        AssertMixedOutcomes(damaged, 4000);
    }

    [Fact]
    public void Scraps_of_syntax_give_a_sweep_or_a_clear_error() =>
        AssertMixedOutcomes(Gen.OneOf(Scraps).Array[1, 7].Select(Gen.OneOf("", "name: ", "name: \"", "p: ", "p: ["),
            (scraps, start) => $"rho: 0.3\n{start}{string.Concat(scraps)}{(start.EndsWith('"') ? '"' : ' ')}"), 6000);

    [Fact]
    public void Extreme_values_give_a_sweep_or_a_clear_error()
    {
        var number = Gen.OneOf(Numbers);
        var range = Gen.Select(number, number, number, Gen.OneOf("step", "count", "scale: log, count"),
            (from, to, size, kind) => $"{{from: {from}, to: {to}, {kind}: {size}}}");
        var list = Gen.Select(number, range, (one, many) => $"[{one}, {many}]");
        var distribution = Gen.Select(Gen.OneOf<string>([.. Vocabulary.Shapes.Names]), number, number,
            (shape, first, second) => $"{{{shape}: [{first}, {second}]}}");
        var value = Gen.OneOf(number, range, list, distribution);
        string[] numeric = [.. Parameter.All.Where(row => row.Range is not null).Select(row => row.Name)];
        var line = Gen.OneOf(
            Gen.Select(Gen.OneOf<string>([.. numeric, "times", "seed", "replicates"]), value,
                (key, given) => $"{key}: {given}"),
            Gen.Select(Gen.OneOf(numeric), value, (key, given) => $"cases: [{{}}, {{{key}: {given}}}]"),
            value.Select(given => $"parameters: {{k: {given}}}\ndesired_headway: 1 + (k > 0)"),
            Gen.Select(number, number, number,
                Gen.OneOf(
                    "road: {from: @1, to: @2}", "headway: {min: @1, max: @2}", "initial: {from: @1, to: @2, rho: @3}"),
                (one, two, three, form) => form.Replace("@1", one).Replace("@2", two).Replace("@3", three)));
        AssertMixedOutcomes(Gen.Select(Gen.OneOf<string>([.. Parameter.Solver.Words]), line.Array[1, 2],
            (solver, lines) => $"solver: [{solver}, homogeneous]\nrho: 0.3\n{string.Join('\n', lines)}"), 4000);
    }

    [Fact]
    public void Scraps_of_expressions_give_a_sweep_or_a_clear_error()
    {
        var word = Gen.OneOf(
            "s", "s_lead", "v", "rho", "eta", "k", "x", "2", "0,5", ".5e3", "1e999", "+", "-", "*", "/", "^", "<", "==",
            "(", ")", ",", "min(", "if(", "sqrt", " ", "\n    ", "# ", "ρ", "−", "''", "\\n", "\\u0073", "\\U0001F600");
        var sound = Gen.OneOf("s", "k", "-2", "(s - k)", "min(s, 1)", "if(u < p, s, k)")
            .Select(Gen.OneOf(" + ", "*", "^", " /\n    "), (value, symbol) => value + symbol);
        var expression = Gen.Frequency((6, sound), (3, word), (1, Gen.OneOf(Scraps))).Array[0, 6]
            .Select(pieces => $"{string.Concat(pieces)}k");
        var form = Gen.OneOf(
            "rule:\n  next: @", "rule: {next: @}", "rule:\n  next: \"@\"", "rule:\n  next: '@'",
            "rule:\n  next: &n >\n    @", "rule:\n  next: |\n    @", "rule:\n  let: {y: @}\n  next: y",
            "rule:\n  next: s\n  speed: @", "desired_headway: @");
        AssertMixedOutcomes(Gen.Select(form, expression,
            (lines, text) => $"rho: 0.3\nparameters: {{k: [2, -1]}}\n{lines.Replace("@", text)}"), 6000);
    }

    [Fact]
    public void Damaged_rules_give_a_sweep_or_a_clear_error()
    {
        string folder = Path.Combine(Scratch.Repository, "examples", "rules");
        string[] files = [.. Directory.GetFiles(folder, "*.yaml").Order()];
        string[] texts = [.. files.Select(File.ReadAllText), .. files.Select(file => Spec.Load(file).ToJson())];
        var edit = Gen.Select(Gen.Double.Unit, Gen.Int[0, 3], Gen.OneOf(Scraps));
        AssertMixedOutcomes(
            Gen.OneOf(texts).Select(edit.Array[1, 2], (text, edits) => edits.Aggregate(text, Damage)), 2000);
    }

    [Fact]
    public void Random_bytes_and_settings_give_a_sweep_or_a_clear_error()
    {
        foreach (byte[] bytes in Specs.Draw(Gen.Byte.Array[0, 40], 1000))
        {
            Accepts(Convert.ToHexString(bytes), () => Spec.Read(new MemoryStream(bytes), "fuzz", null, []));
        }

        var scrap = Gen.OneOf<string>([.. Scraps, "p", "road", "times", "to", ".", ".", "="])
            .Array[0, 3].Select(scraps => string.Concat(scraps));
        foreach (string setting in Specs.Draw(Gen.Select(Gen.OneOf("", "p", "name", "times.", "road."), scrap, scrap,
            (key, more, value) => $"{key}{more}={value}"), 2000))
        {
            var text = new MemoryStream(Encoding.UTF8.GetBytes("rho: 0.3\ntimes: [1, 2]"));
            Accepts(setting, () => Spec.Read(text, "fuzz", null, [setting]));
        }
    }

    private static string Damage(string text, (double Share, int Removed, string Inserted) edit)
    {
        int at = (int)(edit.Share * (text.Length - 4));
        return text.Remove(at, edit.Removed).Insert(at, edit.Inserted);
    }

    private static void AssertMixedOutcomes(Gen<string> texts, int count)
    {
        int accepted = Specs.Draw(texts, count).Count(text => Accepts(text, () => Spec.Parse(text, "fuzz")));
        Assert.InRange(accepted, count / 50, count - (count / 50));
    }

    private static bool Accepts(string input, Func<Spec> read)
    {
        Spec spec = null;
        try
        {
            spec = read();
            var again = Spec.Parse(spec.ToJson());
            Assert.Equal((spec.ToJson(), spec.Name, spec.Points, spec.Runs),
                (again.ToJson(), again.Name, again.Points, again.Runs));
            foreach (int index in new[] { 0, spec.Points / 2, spec.Points - 1 })
            {
                var scenario = spec.PointAt(index).Scenario;
                Assert.Equal(PointKey.Of(scenario, 1), PointKey.Of(again.PointAt(index).Scenario, 1));
                Assert.Empty(scenario.Solver.Check(scenario));
                Assert.InRange(scenario.Solver.Estimate(scenario).Seconds, 0, Limits.RunDays * 86_400);
            }

            return true;
        }
        catch (BadInputException bad) when (spec is null)
        {
            Assert.NotEmpty(bad.Problems);
            Assert.All(bad.Problems,
                problem => Assert.Matches(@"^(fuzz(:\d+){0,2}|--set \P{Cc}*): \P{Cc}{10,600}\z", problem));
            return false;
        }
        catch (Exception crash)
        {
            throw new InvalidOperationException($"For {JsonSerializer.Serialize(input)}", crash);
        }
    }
}
