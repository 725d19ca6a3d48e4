using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;

namespace FtlOrleans.Client;

/// <summary>A sweep's status in the terminal's words.</summary>
internal static class SweepText
{
    private const int MostCausesShown = 10;

    /// <summary>The share of the sweeps' runs that have ended, from 0 to 1.</summary>
    public static double Share(SweepStatus[] sweeps)
    {
        long ended = sweeps.Sum(sweep => sweep.Runs.Done + sweep.Runs.Failed);
        long total = sweeps.Sum(sweep => sweep.Runs.Total);
        return ended / (double)Math.Max(1, total);
    }

    /// <summary>One line for all the sweeps: "12 of 40 runs (30%), about 8 s left".</summary>
    public static string Progress(SweepStatus[] sweeps)
    {
        long done = sweeps.Sum(sweep => sweep.Runs.Done);
        long total = sweeps.Sum(sweep => sweep.Runs.Total);
        long failed = sweeps.Sum(sweep => sweep.Runs.Failed);
        double percent = Math.Floor(100 * Share(sweeps));
        return $"{done:N0} of {total:N0} runs ({percent}%){FailedClause(failed)}{OutlookClause(sweeps)}";
    }

    public static string State(SweepStatus sweep) => sweep switch
    {
        { Damage: not null } => "damaged",
        { Waiting: Interruption.Cause } => "interrupted",
        _ => StatusWords.State(sweep.State),
    };

    public static string Outcome(SweepStatus sweep)
    {
        if (sweep.Damage is { } damage)
        {
            return $"Sweep {sweep.Id} ({sweep.Name}) is damaged. {damage}";
        }

        var runs = sweep.Runs;
        string verb = sweep.State == SweepState.Failed ? "has" : "is";
        return $"Sweep {sweep.Id} ({sweep.Name}) {verb} {State(sweep)}: "
            + $"{runs.Computed:N0} of {runs.Total:N0} runs computed, {runs.Reused:N0} reused"
            + $"{FailedClause(runs.Failed)}, in {StatusWords.Duration(sweep.Seconds)}.";
    }

    /// <summary>One line for each of these sweeps that is damaged.</summary>
    public static IEnumerable<string> Damages(SweepStatus[] sweeps) =>
        sweeps.Where(sweep => sweep.Damage is not null).Select(Outcome);

    /// <summary>The failed runs, with one line for each distinct cause.</summary>
    public static IEnumerable<string> Failures(SweepStatus sweep)
    {
        foreach (var sameCause in sweep.Failures.GroupBy(failure => failure.Cause).Take(MostCausesShown))
        {
            var first = sameCause.First();
            string others = sameCause.Count() > 1 ? " and others" : "";
            yield return $"Point {first.Point}, replicate {first.Replicate}{others} failed: {first.Cause}";
        }
    }

    private static string FailedClause(long failed) => failed > 0 ? $", {failed:N0} failed" : "";

    /// <summary>Why the sweeps stand still, or else the time left, if that is known.</summary>
    private static string OutlookClause(SweepStatus[] sweeps)
    {
        if (Array.Find(sweeps, sweep => sweep.Waiting is not null)?.Waiting is { } cause)
        {
            return cause == Interruption.Cause ? $", {cause}" : $", waiting: {cause}";
        }

        // Sweeps that share the workers each forecast from their present share of them, which says little of the whole.
        var running = Array.FindAll(sweeps, sweep => sweep.State == SweepState.Running);
        if (running.Length != 1 || running[0].SecondsLeft is not { } seconds)
        {
            return "";
        }

        // The small addition keeps a running sweep from showing 0 s.
        return $", about {StatusWords.Duration(Math.Ceiling(seconds + 1e-9))} left";
    }
}
