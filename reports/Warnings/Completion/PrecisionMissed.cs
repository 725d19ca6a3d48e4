using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class PrecisionMissed(Spec spec) : Warning(spec)
{
    public override void Check(PointResult result, PointRow row)
    {
        if (result.PrecisionMet is false)
        {
            Points.Add(result.Point);
        }
    }

    public override string Describe() =>
        $"The wanted precision of {Spec.Replicates.Precision!.Column} was not reached"
        + $"{Points.Where}{Points.Example}: see precision_met in the summary. "
        + $"Raise max above {Spec.Replicates.Max}, or relative_error.";
}
