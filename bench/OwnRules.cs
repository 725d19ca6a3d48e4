namespace FtlOrleans.Bench;

/// <summary>Whole sweeps of the paper's first road test under rules from the spec, against the built-in one.</summary>
internal static class OwnRules
{
    private const string Grid = Sweeps.FirstTest + "p: [0, 0.25, 0.5, 1]\nepsilon: 1e-4\n";

    private const string WrittenOut = """
        rule:
          let:
            follow: 1/(a + s) - 1/(a + s_lead)
            control: theta/(nu + 1) * (mu * s_d + (1 - mu) * s_lead - s - follow)
          next: s + follow + control + s * eta
        """;

    /// <summary>The same, with a control that fades with the headway and a noise that grows as a power of it.</summary>
    private const string WithExpAndPower = """
        rule:
          let:
            follow: 1/(a + s) - 1/(a + s_lead)
            control: theta/(nu + 1) * exp(-s/a) * (mu * s_d + (1 - mu) * s_lead - s - follow)
          next: s + follow + control + min(s, s^0.9) * eta
        """;

    public static async Task AgainstBuiltInAsync(Workbench bench)
    {
        Func<Task<double>> SweepOf(string rule, int replicates) => async () =>
        {
            var sweep = await bench.SweepAsync($"{Grid}replicates: {replicates}\n{rule}", ["--workers", "2"]);

            // Two cores, and 10⁹ nanoseconds to a second.
            return 2e9 * sweep.Seconds / sweep.Collisions;
        };

        // The last is many times slower, so it gets fewer runs.
        var figures = await Figure.AlternateAsync("ns per collision and core",
            ("built-in", SweepOf("", replicates: 16)),
            ("written out", SweepOf(WrittenOut, replicates: 16)),
            ("with exp and ^", SweepOf(WithExpAndPower, replicates: 1)));
        figures[1].Over(figures[0]).AtMost(1.4);
        figures[2].Over(figures[0]).Print("no target");
    }
}
