using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class DriftUnknown(Spec spec) : Warning(spec)
{
    public override bool AppliesTo(PointResult result) => Drift.IsPossible(result) && !Drift.CanBeJudged(result);

    public override void Check(PointResult result, PointRow row) => Points.Add(result.Point);

    public override string Describe()
    {
        string last = Wording.Number(Spec.Times[^1]);
        return "Drift cannot be judged from one output time after the start: "
            + $"the results hold for t = {last} only. "
            + $"Add an earlier time, such as times: [{Wording.Number(0.75 * Spec.Times[^1])}, {last}].";
    }
}
