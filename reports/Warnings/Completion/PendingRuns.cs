using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class PendingRuns(Spec spec) : Warning(spec)
{
    public override bool AppliesTo(PointResult result) => result.Status == PointStatus.Pending;

    public override void Check(PointResult result, PointRow row) => Points.Add(result.Point);

    public override string Describe() =>
        $"Runs are still pending{Points.Where}. "
        + "The values there come from the replicates finished so far, and will change.";
}
