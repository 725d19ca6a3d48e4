using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Bench;

/// <summary>
/// The runs that shared noise and precision on demand save, on the paper's first road test. These are counts, not
/// times.
/// </summary>
internal static class Pairing
{
    private const int Replicates = 128;

    internal static async Task RunAsync(TextWriter output)
    {
        await ReportSharedNoiseAsync(output);
        await ReportPrecisionOnDemandAsync(output);
    }

    private static async Task ReportSharedNoiseAsync(TextWriter output)
    {
        var scenario = Spec.Parse(Sweeps.FirstTest + "p: 0.05").PointAt(0).Scenario;
        var assisted = Runs(scenario, 0, Replicates);
        var paired = Runs(scenario with { P = 0 }, 0, Replicates);
        var independent = Runs(scenario with { P = 0, Seed = scenario.Seed + 1 }, 0, Replicates);
        await output.WriteLineAsync(
            $"First road test, p = 0.05, {Replicates} replicates. Runs to know the effect to 0.5%:");
        foreach (var effect in Effect.All)
        {
            var point = SampleOf(assisted, effect);
            var shared = effect.Of(point, SampleOf(paired, effect), 0, exact: false);
            var apart = effect.Of(point, SampleOf(independent, effect), 0, exact: false);
            double Needed(Estimate estimate) =>
                2 * Replicates * Math.Pow(estimate.HalfWidth / (0.005 * shared.Mean), 2);
            await output.WriteLineAsync($"  {effect.Column,-18} {shared.Mean,8:P2}  paired {Needed(shared),7:N0}  "
                + $"independent {Needed(apart),7:N0}  {Needed(apart) / Needed(shared):F1} times fewer (target: 10)");
        }
    }

    private static async Task ReportPrecisionOnDemandAsync(TextWriter output)
    {
        await output.WriteLineAsync(
            "Precision on demand for p = 0, 0.05, 0.1, 0.25, 0.5, 1, against the largest count for all:");
        foreach (var (column, error) in new[] { ("speed_variance", 0.003), (Effect.VarianceReduction.Column, 0.05) })
        {
            int[] counts = Counts(Spec.Parse(Sweeps.FirstTest + $$"""
                p: [0, 0.05, 0.1, 0.25, 0.5, 1]
                replicates: {statistic: {{column}}, relative_error: {{error}}, min: 4, max: 256}
                """));
            int fixedRuns = counts.Max() * counts.Length;
            await output.WriteLineAsync($"  {column,-18} to {error:P1}  replicates {string.Join(", ", counts)}  "
                + $"{counts.Sum()} runs against {fixedRuns}, saving {1 - ((double)counts.Sum() / fixedRuns):P0}");
        }
    }

    private static RunResult[] Runs(Scenario scenario, int from, int to)
    {
        var replicates = ParallelEnumerable.Range(from, to - from).AsOrdered();
        return [.. replicates.Select(replicate => Run.ToEnd(scenario, replicate))];
    }

    private static Sample SampleOf(RunResult[] runs, Effect effect)
    {
        var sample = new Sample(1).Grow(runs.Length);
        foreach (var (replicate, run) in runs.Index())
        {
            sample.Of(replicate)[0] = run.Observations[0][effect.Statistic];
        }

        return sample;
    }

    private static int[] Counts(Spec spec)
    {
        var counts = new int[spec.Points];
        var groups = Enumerable.Range(0, spec.Points).Select(index => ReplicateRule.GroupOf(spec, index));
        foreach (int[] group in groups.Where(group => group.Length > 0))
        {
            var rule = new ReplicateRule(spec, Array.ConvertAll(group, spec.PointAt));
            do
            {
                foreach (var (member, index) in group.Index())
                {
                    foreach (var run in Runs(spec.PointAt(index).Scenario, counts[index], rule.Wanted(member)))
                    {
                        rule.Add(member, counts[index], [run.Observations[0][rule.Watched!]]);
                        counts[index]++;
                    }
                }
            }
            while (rule.Extend());
        }

        return counts;
    }
}
