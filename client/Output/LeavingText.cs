using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary>What an interrupted command says of the sweeps that it has waited for.</summary>
internal static class LeavingText
{
    /// <summary>One line for each fate.</summary>
    /// <param name="ids">The sweeps.</param>
    /// <param name="fates">What has become of each.</param>
    /// <param name="othersCompute">Whether whatever computes them outlives this command.</param>
    public static List<string> Of(IReadOnlyList<string> ids, SweepFate[] fates, bool othersCompute)
    {
        List<string> lines =
        [
            .. ids.Zip(fates, (id, fate) => (Id: id, Fate: fate))
                .Where(sweep => sweep.Fate != SweepFate.Ended)
                .GroupBy(sweep => sweep.Fate, sweep => sweep.Id)
                .Select(sweeps => $"Interrupted. {Describe([.. sweeps], sweeps.Key, othersCompute)}"),
        ];
        return lines.Count > 0 ? lines : ["Interrupted. Nothing was left to compute, and the finished runs are kept."];
    }

    public static string Unanswered(IReadOnlyList<string> ids) =>
        $"Interrupted, and the store has not answered. {Subject(ids)} perhaps still running: see 'ftl list'.";

    public static string HungUp(IReadOnlyList<string> ids) =>
        $"The terminal has closed. {Subject(ids)} not cancelled, and the same command goes on from here.";

    private static string Describe(IReadOnlyList<string> ids, SweepFate fate, bool othersCompute)
    {
        string subject = Subject(ids);
        string it = ids.Count == 1 ? "it" : "them";
        string toStop = $"To stop {it}, use 'ftl cancel {(ids.Count == 1 ? ids[0] : "ID")}'.";
        return fate switch
        {
            SweepFate.Cancelled =>
                $"{subject} cancelled. The finished runs are kept, and the same command goes on from here.",
            SweepFate.Awaited => $"{subject} left running, since another command is waiting for {it}. {toStop}",
            _ when !othersCompute => $"{subject} not cancelled, but nothing is computing {it} now. "
                + "The finished runs are kept, and 'ftl run' goes on from here.",
            SweepFate.StartedByAnother => $"{subject} left running, since this command did not start {it}. {toStop}",
            _ => $"{subject} left running. {toStop}",
        };
    }

    private static string Subject(IReadOnlyList<string> ids) =>
        ids.Count == 1 ? $"Sweep {ids[0]} is" : $"Sweeps {string.Join(", ", ids)} are";
}
