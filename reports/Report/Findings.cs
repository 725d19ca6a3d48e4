using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The sentences that open the report: what assistance does at the last time, how much of it is needed, and how far the
/// results range.
/// </summary>
internal sealed class Findings(Spec spec)
{
    /// <summary>The cuts in speed variance for which the needed p is named.</summary>
    private static readonly double[] Goals = [0.1, 0.25, 0.5];

    private readonly ColumnRange variance = new(PointRow.SpeedVariance, "the speed variance");
    private readonly ColumnRange flux = new(PointRow.Flux, "the flux");
    private readonly ColumnRange reduction = new(Effect.VarianceReduction.Column, "the variance reduction");
    private readonly ColumnRange fluxChange = new(Effect.FluxChange.Column, "the change in flux");
    private bool anyAssisted;
    private bool anyWithoutBaseline;

    public void Add(PointRow row)
    {
        variance.Add(row);
        flux.Add(row);
        if (row.Point.Scenario.P > 0)
        {
            reduction.Add(row);
            fluxChange.Add(row);
            anyAssisted = true;
            anyWithoutBaseline = anyWithoutBaseline || (!row.HasEffect && spec.BaselineOf(row.Point.Index) is null);
        }
    }

    public List<string> ToList(FocalPoint? focus)
    {
        if (focus is null)
        {
            return ["No point has results."];
        }

        var sentences = focus.BySolver().ConvertAll(row => row.HasEffect ? DescribeEffects(row) : DescribeLevels(row));
        if (focus.Row.HasEffect)
        {
            sentences.Add(CompareWithBaseline(focus));
            sentences.Add(DescribeNeededRates(focus));
            if (spec.SweptAxes.Count > 1)
            {
                sentences.Add(reduction.Describe(spec, among: " with p above 0"));
                sentences.Add(fluxChange.Describe(spec, among: " with p above 0"));
            }
        }
        else
        {
            sentences.Add(variance.Describe(spec));
            sentences.Add(flux.Describe(spec));
        }

        bool readsP = spec.Rule is not { } own || own.Rule.Uses(Parameter.P);
        if (readsP && (anyWithoutBaseline || (!anyAssisted && !spec.SweptAxes.Contains(Parameter.P))))
        {
            sentences.Add(AdviseBaseline(focus.Row));
        }

        return sentences.FindAll(sentence => sentence != "");
    }

    /// <summary>Such as <c>cuts the flux by 3%</c>. A change whose interval holds 0 is given no direction.</summary>
    private static string DescribeChange(PointRow row, Effect effect, string subject)
    {
        var change = effect.IsReduction ? row[effect] with { Mean = -row[effect].Mean } : row[effect];
        if (!change.IsDefined)
        {
            return "";
        }

        if (change is { Mean: 0, WholeError: 0 })
        {
            return $"leaves {subject} unchanged";
        }

        if (Math.Abs(change.Mean) <= change.WholeError)
        {
            string doubt = change.Mesh is { Bound: > 0 } ? "its error" : "the noise";
            return $"changes {subject} by {Wording.WithInterval(change, percent: true)}, within {doubt}";
        }

        string verb = change.Mean < 0 ? "cuts" : "raises";
        var size = change with { Mean = Math.Abs(change.Mean) };
        return $"{verb} {subject} by {Wording.WithInterval(size, percent: true)}";
    }

    /// <summary>The least swept p for each goal, judged by the low end of its interval.</summary>
    private static string DescribeNeededRates(FocalPoint focus)
    {
        static Estimate Cut(PointRow row) => row[Effect.VarianceReduction];

        // An error that is not known is NaN, which fails the comparison.
        var rows = focus.RowsAlong(Parameter.P).FindAll(row => row.HasEffect && Cut(row).Error >= 0);
        if (rows.Count < 2)
        {
            return "";
        }

        List<string> reached = [];
        string missed = "";
        foreach (double goal in Goals)
        {
            var enough = rows.FindAll(row => Cut(row).Mean - Cut(row).WholeError >= goal);
            if (enough.Count == 0)
            {
                missed = Wording.Percent(goal);
                break;
            }

            string p = Wording.Number(enough.Min(row => row.Point.Scenario.P));
            reached.Add($"p = {p} for a {Wording.Percent(goal)} cut");
        }

        string where = Wording.Around(" with ", focus.HeldSettings(Parameter.P));
        string clearly = Cut(rows[0]).WholeError > 0 ? "clearly " : "";
        if (reached.Count == 0)
        {
            return $"No swept rate{where} {clearly}cuts the local speed variance by {missed}.";
        }

        return $"Of the swept rates{where}, the smallest that is {clearly}enough is {string.Join(", ", reached)}."
            + Wording.Around($" None {clearly}reaches ", missed, ".");
    }

    private string AdviseBaseline(PointRow focal)
    {
        string lack = (anyAssisted, focal.HasEffect) switch
        {
            (false, _) => "No vehicle is assisted",
            (true, true) => "Some points have no p = 0 to compare with",
            (true, false) => "The sweep has no p = 0 to compare with",
        };
        double p = focal.Point.Scenario.P;
        string example = Wording.Number(anyAssisted && p > 0 ? p : 0.5);
        return $"{lack}. To get variance_reduction and flux_change, sweep p with 0 among its values, "
            + $"such as p: [0, {example}].";
    }

    /// <summary>The levels behind the effects.</summary>
    private string CompareWithBaseline(FocalPoint focus)
    {
        int? baselineIndex = spec.BaselineOf(focus.Row.Point.Index);
        var baseline = focus.Rows.Find(row => row.Point.Index == baselineIndex);
        if (baseline is null || !focus.Row[PointRow.SpeedVariance].IsDefined)
        {
            return "";
        }

        static string Level(Estimate level) => Wording.Rounded(level, percent: false);
        string FromTo(string column) => $"from {Level(baseline[column])} to {Level(focus.Row[column])}";

        bool namesSolver = spec.SweptAxes.Contains(Parameter.Solver);
        string solver = namesSolver ? $" of the {baseline.Point.Scenario.Solver} solver" : "";
        string fluxGoes = $"The flux{solver} goes {FromTo(PointRow.Flux)}";
        if (!focus.Row.IsOnRoad)
        {
            return $"{fluxGoes}, and the speed variance {FromTo(PointRow.SpeedVariance)}.";
        }

        // On a road, the variance over all vehicles can rise while the local one falls.
        return $"{fluxGoes}, and the local speed variance {FromTo(PointRow.LocalSpeedVariance)}. "
            + "The variance over the whole road, which also counts differences between places, "
            + $"goes {FromTo(PointRow.SpeedVariance)}.";
    }

    /// <summary>Such as <c>At t = 20 with mu = 1</c>.</summary>
    private string Opening(PointRow row, IEnumerable<Parameter> axes) =>
        $"At t = {Wording.Number(spec.Times[^1])}" + Wording.Around(" with ", Wording.Settings(row.Point, axes));

    private string DescribeEffects(PointRow row)
    {
        string opening = Opening(row, spec.SweptAxes.Except([Parameter.P]));
        string onVariance = DescribeChange(row, Effect.VarianceReduction, "the local speed variance");
        string onFlux = DescribeChange(row, Effect.FluxChange, "the flux");
        string and = onVariance != "" && onFlux != "" ? ", and " : "";
        return $"{opening}, raising driver assistance from p = 0 to p = {Wording.Number(row.Point.Scenario.P)} "
            + $"{onVariance}{and}{onFlux}.";
    }

    private string DescribeLevels(PointRow row)
    {
        string opening = Opening(row, spec.SweptAxes.Union([Parameter.P]));
        if (!row[PointRow.SpeedVariance].IsDefined)
        {
            return $"{opening}, no vehicle is left on the road.";
        }

        return $"{opening}, the speed variance is {Wording.WithInterval(row[PointRow.SpeedVariance], percent: false)} "
            + $"and the flux is {Wording.WithInterval(row[PointRow.Flux], percent: false)}.";
    }
}
