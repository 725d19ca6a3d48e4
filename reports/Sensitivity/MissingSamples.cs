using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The warnings of samples that were left out, since one of their points has no value.</summary>
internal sealed class MissingSamples(Spec spec)
{
    private const string MayBeBiased = "Values seldom go missing at random, so the rest may be biased: "
        + "narrow the distributions to where every run has a value.";

    private long all;
    private long failed;
    private long pending;

    /// <summary>The first outcome that lacks more samples than its own points account for.</summary>
    private string? undefined;

    public void Add(CombinationResult result, string settings)
    {
        all += result.Layout.Samples;
        failed += result.FailedSamples;
        pending += result.PendingSamples;
        int finished = result.Layout.Samples - result.FailedSamples - result.PendingSamples;
        foreach (var outcome in result.Outcomes)
        {
            // An outcome that no sample has is empty, which misleads nobody.
            int time = Array.FindLastIndex(outcome.ByTime, spread => spread.Samples > 0 && spread.Samples < finished);
            if (time >= 0)
            {
                string cause = outcome.IsEffect ? ", whose baseline is 0, failed or pending" : "";
                undefined ??= $"At t = {Wording.Number(spec.Times[time])}{Wording.Around(" with ", settings)}, "
                    + $"{outcome.Column} has no value in {finished - outcome.ByTime[time].Samples:N0} of "
                    + $"{Wording.Count(finished, "finished sample")}{cause}. They are left out, and the column samples "
                    + "says where else that happened.";
            }
        }
    }

    public IEnumerable<string> Warnings()
    {
        string scope = spec.Sampling!.Combinations > 1 ? " over all combinations" : "";
        string LeftOut(long count) =>
            $"The uncertainty and the indices leave out {count:N0} of {all:N0} samples{scope}";

        if (failed > 0)
        {
            yield return $"{LeftOut(failed)}, each with all its points, because a run of it failed. {MayBeBiased}";
        }

        if (pending > 0)
        {
            yield return $"{LeftOut(pending)} whose runs are not all finished. They will change.";
        }

        if (undefined is not null)
        {
            yield return pending > 0 ? undefined : $"{undefined} {MayBeBiased}";
        }
    }
}
