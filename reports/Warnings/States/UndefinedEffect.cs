using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>An effect is a ratio to its baseline, and so has no value where that is 0.</summary>
internal sealed class UndefinedEffect(Spec spec, Effect effect) : Warning(spec)
{
    /// <summary>A variance that is 0 but for rounding is under this.</summary>
    private const double Rounding = 1e-20;

    public override void Check(PointResult result, PointRow row)
    {
        var point = result.Point;
        bool isZeroBaseline = point.Scenario.P == 0 && Math.Abs(row[effect.Statistic.Name].Mean) < Rounding;
        if (isZeroBaseline && Spec.PartnersOf(point.Index).Length > 1)
        {
            Points.Add(point);
        }
    }

    public override string Describe() =>
        $"{effect.Column} is undefined where its baseline is 0: "
        + $"at p = 0 the {effect.Statistic.Label} is 0{Points.Where}{Points.Example}. "
        + "Compare the statistics themselves there, and not their ratio.";
}
