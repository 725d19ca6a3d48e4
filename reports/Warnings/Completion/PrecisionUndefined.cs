using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class PrecisionUndefined(Spec spec) : Warning(spec)
{
    public override bool AppliesTo(PointResult result) => result.Status == PointStatus.Done;

    public override void Check(PointResult result, PointRow row)
    {
        if (result.PrecisionMet is null && Spec.ReplicatesOf(result.Point.Scenario).Precision is not null)
        {
            Points.Add(result.Point);
        }
    }

    public override string Describe()
    {
        string column = Spec.Replicates.Precision!.Column;
        string advice = Effect.Named(column) is null ? "" : " It needs the same point with p = 0.";
        return $"The precision is set on {column}, which is undefined{Points.Where}, "
            + $"so no replicates were added there.{advice}";
    }
}
