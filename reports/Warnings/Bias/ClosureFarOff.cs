using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class ClosureFarOff(Spec spec) : Warning(spec)
{
    public override void Check(PointResult result, PointRow row)
    {
        double ratio = ClosureCheck.HeadwayRatio(result.Point.Scenario);
        if (ratio > ClosureCheck.FarOff)
        {
            Points.Add(result.Point, severity: ratio, () => Wording.Number(ratio, digits: 3));
        }
    }

    public override string Describe() =>
        $"The paper's closure is far off{Points.Where}: it takes headways to be much shorter than a, "
        + $"but their mean reaches {Points.Detail} times a{Points.Worst}. "
        + "Compare with closure: finite-a, or with the homogeneous solver.";
}
