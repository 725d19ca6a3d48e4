using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class OneReplicate(Spec spec) : Warning(spec)
{
    /// <summary>With distributions, the errors come from the samples.</summary>
    public override bool AppliesTo(PointResult result) => Spec.Sampling is null && result.HasValues;

    public override void Check(PointResult result, PointRow row)
    {
        if (result is { IsExact: false, Replicates: 1, Status: PointStatus.Done })
        {
            Points.Add(result.Point);
        }
    }

    public override string Describe() =>
        $"There is one replicate{Points.Where}, so the values there have no standard errors. "
        + "Use replicates: 4 or more.";
}
