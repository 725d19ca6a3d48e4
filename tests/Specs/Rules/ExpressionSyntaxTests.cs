using System.Reflection;
using System.Runtime.Loader;
using CsCheck;
using FtlOrleans.Specs;
using static FtlOrleans.Tests.RuleSpecs;

namespace FtlOrleans.Tests;

public class ExpressionSyntaxTests
{
    [Theory]
    [InlineData("-s^2", -9)]
    [InlineData("(-s)^2", 9)]
    [InlineData("2^s^2", 512)]
    [InlineData("2^-s^2 * 1024", 2)]
    [InlineData("-2^-1", -0.5)]
    [InlineData("s - s_lead - 1", -3)]
    [InlineData("12 / s / 2", 2)]
    [InlineData("1 + 2 * s^2", 19)]
    [InlineData("s * -2 - -1 + +1", -4)]
    [InlineData("s + 3 > s_lead", 1)]
    [InlineData("(s < 3) + 2 * (s <= 3) + 4 * (s > 3) + 8 * (s >= 3) + 16 * (s == 3) + 32 * (s != 3)", 26)]
    [InlineData("if(s < 1, 10, if(rho, 20, 30))", 20)]
    [InlineData("min(s, s_lead) - 10 * max(s,s_lead) + abs(-100)", 53)]
    [InlineData("sqrt(rho) + exp(1) * log(2)", 2.38416938536372)]
    [InlineData("1_000 + .5 + 2. + 25E-2 + 1e+1", 1012.75)]
    [InlineData("(1 − ρ) × 4 ≥ s", 1)]
    [InlineData("a + nu + mu + epsilon + sigma2 + p", 111.02)]
    public void An_expression_is_read_as_in_mathematics(string next, double expected)
    {
        var spec = WithNext(next);

        Assert.Equal(expected, spec.Next(), 1e-11);
        AssertReadsBack(spec);
    }

    /// <summary>Each tree is written with only the brackets that precedence needs, and with all of them.</summary>
    [Fact]
    public void Leaving_out_needless_brackets_never_changes_the_formula()
    {
        var leaf = Gen.OneOf("s", "s_lead", "rho", "2").Select(text => new Written(text, text, Rank: 5));
        var trees = Gen.Recursive<Written>((depth, inner) => depth > 4 ? leaf : Gen.Frequency(
            (1, leaf),
            (1, inner.Select(value => new Written($"-{value.AtLeast(3)}", $"(-{value.Full})", Rank: 3))),
            (5, Gen.Select(inner, Gen.OneOf("<", "+", "-", "*", "/", "^"), inner, Written.Join))));

        Assert.All(Specs.Draw(trees, 300),
            tree => Assert.Equal(WithNext(tree.Full).Rule.Rule, WithNext(tree.Short).Rule.Rule));
    }

    [Theory]
    [InlineData("s + * 2", 13, "a value is missing before '*'")]
    [InlineData("s +", 11, "ends with '+'")]
    [InlineData("2s", 10, "an operator is missing between '2' and 's'")]
    [InlineData("s ** 2", 12, "Write a power as x^2")]
    [InlineData("s * (1 + (eta)", 13, "never closed")]
    [InlineData("s + 1)", 14, "closes nothing")]
    [InlineData("0,5 * s", 10, "with a point")]
    [InlineData("0 < s < 1", 15, "cannot be chained")]
    [InlineData("if(s = 1, 1, 2)", 14, "write ==")]
    [InlineData("s < 1 and u < 1", 15, "x * y for 'and'")]
    [InlineData("s + 😀", 13, "'😀' has no meaning")]
    [InlineData("s * 1e999", 13, "infinite")]
    [InlineData("s + s_laed", 13, "unknown name 's_laed'. Did you mean s_lead?")]
    [InlineData("s + Eta", 13, "Did you mean eta?")]
    [InlineData("s + quux", 13, "under parameters, or use s, s_lead, rho")]
    [InlineData("s + v", 13, "set state: speed")]
    [InlineData("s + sqr(s)", 13, "unknown function 'sqr'. Did you mean sqrt?")]
    [InlineData("ln(s)", 9, "Did you mean log?")]
    [InlineData("rho(1 - s)", 9, "write rho * (...)")]
    [InlineData("s + max(0,5, s)", 13, "max takes 2 arguments, not 3. Write max(x, y)")]
    [InlineData("s + exp", 13, "exp takes 1 argument, not 0")]
    [InlineData("'# nothing'", 10, "only a comment")]
    public void A_slip_is_refused_at_its_column_with_the_way_out(string next, int column, string phrase) =>
        Refused($"rule:\n  next: {next}", $"2:{column}", "in next, ", phrase);

    /// <summary>The place is found by searching the text as it was typed.</summary>
    [Theory]
    [InlineData("rule:\n  next:    s +   ete")]
    [InlineData("rule:\n  next:\n    s +\n\n       2 * ete")]
    [InlineData("rule:\n  next: 's + ete'")]
    [InlineData("rule:\n  next: 's # it''s\n     + ete'")]
    [InlineData("rule:\n  next: \"\\x73\\t+ \\u0032 \\\n    \\/ 3\\n+\\u0020ete\"")]
    [InlineData("rule:\n  next: \"s # \\U0001F600 \\\" 😀\n    + ete\"")]
    [InlineData("rule:\n  next: | # a remark\n    s\n    # more\n      + ete # last")]
    [InlineData("rule:\n  next: >-\n    s # own\n    + 1\n\n    + ete")]
    [InlineData("rule:\r\n  next: >\r\n    s +\r\n    ete")]
    [InlineData("rule:\n  next: &it !!str s + ete")]
    [InlineData("name: 😀😀\nrule: {next: min(s,   max(0,1)) + if(u < 1,0,1) + ete, state: headway}")]
    [InlineData("rule: {\n\tlet: {x: min(s, # first\n  2)},\n\tnext: min(x, # again\nete)\n}")]
    [InlineData("\ufeffrule:\n  let:\n    x: s +\u00a0ete\n  next: x")]
    [InlineData("rule: {\n  /* JSON */ \"next\": \"s \\u002B ete\"\n}")]
    [InlineData("name: &text rho + ete\ndesired_headway: *text")]
    public void The_line_and_column_are_true_however_YAML_writes_the_expression(string lines)
    {
        string[] before = lines[..lines.IndexOf("ete", StringComparison.Ordinal)].Split('\n');

        Refused(lines, $"{before.Length}:{before[^1].Length + 1}", "unknown name 'ete'");
    }

    [Theory]
    [InlineData("rule:\n  next: >\n    s # own\n    + 1 # more\n    + 2")]
    [InlineData("rule:\n  next: \"s # own\n    + 1 + 2\"")]
    [InlineData("rule:\n  next: |\n    s +\n    # - 100\n    3 # - 100")]
    [InlineData("rule:\n  next: |\n    if(\n    rho == 0.25, 6, 0)")]
    [InlineData("rule: {let: {x: max(0,1), y: if(s < 4,5,0)}, next: min(x + y, 7), outside: fail}")]
    public void Comments_end_with_their_line_and_calls_survive_braces(string lines) =>
        Assert.Equal(6, Specs.With(lines).Next());

    [Fact]
    public void Expressions_at_the_limits_are_read_on_a_small_stack_and_those_past_them_are_refused()
    {
        static string Repeat(string text, int count) => string.Concat(Enumerable.Repeat(text, count));
        static string Nested(int depth) => $"{Repeat("abs(", depth)}s{Repeat(")", depth)}";
        static string Lets(int count) => "rule:\n  next: x0\n  let:\n" + string.Concat(Enumerable.Range(0, count)
            .Reverse().Select(let => let == count - 1 ? $"    x{let}: s\n" : $"    x{let}: x{let + 1} + x{let + 1}\n"));

        Exception failure = null;
        var thread = new Thread(() => failure = Record.Exception(Check), maxStackSize: 512 << 10);
        thread.Start();
        thread.Join();
        Assert.Null(failure);

        static void Check()
        {
            Assert.Equal(3, WithNext(Nested(Limits.ExpressionDepth)).Next());
            Assert.Equal(3 * Math.Pow(2, Limits.Lets - 1), Specs.With(Lets(Limits.Lets)).Next());
            Assert.Equal(3, WithNext($"{Repeat("-", 998)}s").Next());
            Refused($"rule:\n  next: {Nested(Limits.ExpressionDepth + 1)}", "2:268", "deeper than the limit of 64");
            Refused($"rule:\n  next: {Nested(1_000_000)}", "2:9", "limit of 10,000 characters");
            Refused($"rule:\n  next: {Repeat("-", 9999)}s", "2", "past the limit of 1,000");
            Refused($"rule:\n  next: {Repeat("s^", 4999)}s", "2", "past the limit of 1,000");
            Refused(Lets(Limits.Lets + 1), "3", "101 names, past the limit of 100");

            // With its spaces, the resolved spec would hold more than could be read back.
            Refused($"rule:\n  next: s\n  let:\n    x: {Repeat("s+", 4999)}s", "4:8", "limit of 10,000 characters");
        }
    }

    [Fact]
    public void Only_a_spec_with_an_expression_loads_the_parser()
    {
        var context = new WatchedContext();
        var parse = context.LoadFromAssemblyPath(typeof(Spec).Assembly.Location)
            .GetType(typeof(Spec).FullName)
            .GetMethod(nameof(Spec.Parse));

        parse.Invoke(null, ["rho: 0.3\nparameters: {k: 1}", "spec"]);
        Assert.DoesNotContain("Pidgin", context.Asked);

        parse.Invoke(null, ["rho: 0.3\nrule: {next: s}", "spec"]);
        Assert.Contains("Pidgin", context.Asked);
    }

    /// <summary>An expression with few brackets and with all, and how tightly its outermost operator binds.</summary>
    private sealed record Written(string Short, string Full, int Rank)
    {
        public static Written Join(Written left, string symbol, Written right)
        {
            var (rank, leastLeft, leastRight) = symbol switch
            {
                "<" => (0, 1, 1),
                "+" or "-" => (1, 1, 2),
                "*" or "/" => (2, 2, 3),
                _ => (4, 5, 3),
            };
            string few = $"{left.AtLeast(leastLeft)} {symbol} {right.AtLeast(leastRight)}";
            return new(few, $"({left.Full} {symbol} {right.Full})", rank);
        }

        public string AtLeast(int rank) => Rank >= rank ? Short : $"({Short})";
    }

    /// <summary>Notes each assembly that its own copy of the spec reader asks for.</summary>
    private sealed class WatchedContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override Assembly Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
