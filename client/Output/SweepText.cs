using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary>Sweeps, times and sizes in words.</summary>
internal static class SweepText
{
    public static double Share(SweepStatus[] sweeps) =>
        sweeps.Sum(sweep => sweep.Runs.Done + sweep.Runs.Failed) / (double)Math.Max(1, sweeps.Sum(sweep => sweep.Runs.Total));

    public static string Progress(SweepStatus[] sweeps)
    {
        long failed = sweeps.Sum(sweep => sweep.Runs.Failed);
        string? waiting = sweeps.Select(sweep => sweep.Waiting).FirstOrDefault(cause => cause is not null);

        // Sweeps that share the workers each forecast from their present share of them, which says little of the whole.
        double? left = sweeps.Where(sweep => sweep.State == SweepState.Running).ToList() is [var only] ? only.SecondsLeft : null;
        return $"{sweeps.Sum(sweep => sweep.Runs.Done):N0} of {sweeps.Sum(sweep => sweep.Runs.Total):N0} runs ({Math.Floor(100 * Share(sweeps))}%)"
            + (failed > 0 ? $", {failed:N0} failed" : "")
            + (waiting is not null ? $", {Waiting(waiting)}"
                : left is { } seconds ? $", about {StatusWords.Duration(Math.Ceiling(seconds + 1e-9))} left" : "");
    }

    public static string Waiting(string cause) => cause == Interruption.Cause ? cause : $"waiting: {cause}";

    public static string State(SweepStatus sweep) =>
        sweep.Waiting == Interruption.Cause ? "interrupted" : StatusWords.State(sweep.State);

    public static string Outcome(SweepStatus sweep) =>
        $"Sweep {sweep.Id} ({sweep.Name}) {(sweep.State is SweepState.Failed ? "has" : "is")} {State(sweep)}: "
        + $"{sweep.Runs.Computed:N0} of {sweep.Runs.Total:N0} runs computed, {sweep.Runs.Reused:N0} reused"
        + (sweep.Runs.Failed > 0 ? $", {sweep.Runs.Failed:N0} failed" : "") + $", in {StatusWords.Duration(sweep.Seconds)}.";

    /// <summary>The failed runs, with one line for each distinct cause.</summary>
    public static IEnumerable<string> Failures(SweepStatus sweep) =>
        sweep.Failures.GroupBy(failure => failure.Cause).Take(10).Select(same =>
        $"Point {same.First().Point}, replicate {same.First().Replicate}{(same.Count() > 1 ? " and others" : "")} failed: {same.Key}");

    public static string Size(double bytes) => bytes < 1e9 ? $"{Math.Round(bytes / 1e7) * 10:0} MB" : $"{bytes / 1e9:0.#} GB";
}
