using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class StillDrifting(Spec spec) : Warning(spec)
{
    private bool isCertain;

    /// <summary>In a large sweep some points seem to drift by chance, so at least one must be beyond doubt.</summary>
    public override bool IsFound => isCertain;

    public override bool AppliesTo(PointResult result) => Drift.IsPossible(result) && Drift.CanBeJudged(result);

    public override void Check(PointResult result, PointRow row)
    {
        if (Drift.Of(result, Spec.Points) is { } drift)
        {
            isCertain |= drift.IsCertain;
            Points.Add(result.Point, drift.Severity, () =>
                $"{drift.Statistic.Name} {(drift.Change < 0 ? "fell" : "rose")} by "
                + $"{Wording.Percent(Math.Abs(drift.Change))} "
                + $"since t = {Wording.Number(Spec.Times[result.EarlierTime])}");
        }
    }

    public override string Describe() =>
        $"Results are still drifting at the last time{Points.Where}: {Points.Detail}{Points.Worst}. "
        + $"They hold for t = {Wording.Number(Spec.Times[^1])}, and are not an equilibrium.";
}
