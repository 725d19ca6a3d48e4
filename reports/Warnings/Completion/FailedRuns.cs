using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class FailedRuns(Spec spec) : Warning(spec)
{
    public override bool AppliesTo(PointResult result) => result.Status == PointStatus.Failed;

    public override void Check(PointResult result, PointRow row) =>
        Points.Add(result.Point, detail: () => result.Failure ?? "");

    public override string Describe() =>
        $"Runs failed{Points.Where}, so the statistics there are empty. "
        + $"The first cause{Points.Worst}: {Points.Detail}";
}
