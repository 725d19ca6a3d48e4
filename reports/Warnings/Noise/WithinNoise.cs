using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class WithinNoise(Spec spec, Effect effect) : Warning(spec)
{
    /// <summary>With distributions no single point is an answer, and the noise has its own index.</summary>
    public override bool AppliesTo(PointResult result) => Spec.Sampling is null && result.HasValues;

    public override void Check(PointResult result, PointRow row)
    {
        var estimate = row[effect];
        if (estimate.Error > 0 && Math.Abs(estimate.Mean) <= estimate.HalfWidth)
        {
            Points.Add(result.Point);
        }
    }

    public override string Describe() =>
        $"{effect.Column} is within its noise{Points.Where}{Points.Example}: "
        + "its 95% interval holds 0, so even its sign is unknown. Add replicates or particles.";
}
