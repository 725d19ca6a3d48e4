using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The answer in a few sentences: what assistance does at the last time, how much of it is needed, and over what range.</summary>
internal sealed class Findings(Spec spec)
{
    private static readonly double[] Goals = [0.1, 0.25, 0.5];

    private readonly Extremes variance = new(PointRow.SpeedVariance, "the speed variance"), flux = new(PointRow.Flux, "the flux");
    private readonly Extremes reduction = new(Effect.VarianceReduction.Column, "the variance reduction");
    private readonly Extremes change = new(Effect.FluxChange.Column, "the change in flux");
    private bool anyAssisted, anyWithoutBaseline;

    public void Add(PointRow row)
    {
        variance.Add(row);
        flux.Add(row);
        if (row.Point.Scenario.P > 0)
        {
            reduction.Add(row);
            change.Add(row);
            anyAssisted = true;
            anyWithoutBaseline = anyWithoutBaseline || (!row.HasEffect && spec.BaselineOf(row.Point.Index) is null);
        }
    }

    public List<string> ToList(Focus? focus)
    {
        if (focus is null)
        {
            return ["No point has results."];
        }

        List<string> sentences = [.. focus.BySolver().Select(row => row.HasEffect ? Effects(row) : Levels(row))];
        if (focus.Row.HasEffect)
        {
            sentences.AddRange(FromBaseline(focus), Needed(focus));
            if (spec.SweptAxes.Count > 1)
            {
                sentences.AddRange(reduction.Describe(spec, " with p above 0"), change.Describe(spec, " with p above 0"));
            }
        }
        else
        {
            sentences.AddRange(variance.Describe(spec, ""), flux.Describe(spec, ""));
        }

        if (anyWithoutBaseline || (!anyAssisted && !spec.SweptAxes.Contains(Parameter.P)))
        {
            string lack = !anyAssisted ? "No vehicle is assisted"
                : $"{(focus.Row.HasEffect ? "Some points have" : "The sweep has")} no p = 0 to compare with";
            string example = Wording.Number(anyAssisted && focus.Row.Point.Scenario.P > 0 ? focus.Row.Point.Scenario.P : 0.5);
            sentences.Add(
                $"{lack}. To get variance_reduction and flux_change, sweep p with 0 among its values, such as p: [0, {example}].");
        }

        return sentences.FindAll(sentence => sentence != "");
    }

    /// <summary>What an effect does to its statistic. One whose interval holds 0 is given no direction.</summary>
    private static string Moves(PointRow row, Effect effect, string subject)
    {
        var change = row[effect.Column] with { Mean = (effect.IsReduction ? -1 : 1) * row[effect.Column].Mean };
        string verb = change.Mean < 0 ? "cuts" : "raises";
        return !change.IsDefined ? ""
            : change is { Mean: 0, Error: 0 } ? $"leaves {subject} unchanged"
            : Math.Abs(change.Mean) <= change.HalfWidth ? $"changes {subject} by {Wording.WithInterval(change, true)}, within the noise"
            : $"{verb} {subject} by {Wording.WithInterval(change with { Mean = Math.Abs(change.Mean) }, true)}";
    }

    /// <summary>The least swept p for each goal, judged by the low end of its interval.</summary>
    private static string Needed(Focus focus)
    {
        var rows = focus.Slice(Parameter.P).FindAll(row => row.HasEffect && row[Effect.VarianceReduction.Column].Error >= 0);
        if (rows.Count < 2)
        {
            return "";
        }

        List<string> reached = [];
        string missed = "";
        foreach (double goal in Goals)
        {
            var enough = rows.FindAll(row => row[Effect.VarianceReduction.Column].Mean - row[Effect.VarianceReduction.Column].HalfWidth >= goal);
            if (enough.Count == 0)
            {
                missed = Wording.Rounded(goal, 0, true);
                break;
            }

            string p = Wording.Number(enough.Min(row => row.Point.Scenario.P));
            reached.Add($"p = {p} for a {Wording.Rounded(goal, 0, true)} cut");
        }

        string where = Wording.Around(" with ", focus.Held(Parameter.P));
        string surely = rows[0][Effect.VarianceReduction.Column].Error > 0 ? "clearly " : "";
        return reached.Count == 0
            ? $"No swept rate{where} {surely}cuts the local speed variance by {missed}."
            : $"Of the swept rates{where}, the smallest that is {surely}enough is {string.Join(", ", reached)}."
                + Wording.Around($" None {surely}reaches ", missed, ".");
    }

    /// <summary>The levels behind the effects. On a road, the variance over all vehicles can rise while the local one falls.</summary>
    private string FromBaseline(Focus focus)
    {
        int? index = spec.BaselineOf(focus.Row.Point.Index);
        if (focus.Rows.Find(row => row.Point.Index == index) is not { } baseline || !focus.Row[PointRow.SpeedVariance].IsDefined)
        {
            return "";
        }

        string Goes(string column) => $"from {Wording.Rounded(baseline[column].Mean, baseline[column].HalfWidth, false)} "
            + $"to {Wording.Rounded(focus.Row[column].Mean, focus.Row[column].HalfWidth, false)}";
        string solver = spec.SweptAxes.Contains(Parameter.Solver) ? $" of the {baseline.Point.Scenario.Solver} solver" : "";
        return $"The flux{solver} goes {Goes(PointRow.Flux)}"
            + (!focus.Row.IsOnRoad ? $", and the speed variance {Goes(PointRow.SpeedVariance)}."
                : $", and the local speed variance {Goes(PointRow.LocalSpeedVariance)}. The variance over the whole road, "
                    + $"which also counts differences between places, goes {Goes(PointRow.SpeedVariance)}.");
    }

    private string Opening(PointRow row, bool namesP) =>
        $"At t = {Wording.Number(spec.Times[^1])}"
        + Wording.Around(" with ",
            Wording.Place(row.Point, spec.SweptAxes.Append(Parameter.P).Distinct().Where(axis => namesP || axis != Parameter.P)));

    private string Effects(PointRow row)
    {
        string cut = Moves(row, Effect.VarianceReduction, "the local speed variance"), flow = Moves(row, Effect.FluxChange, "the flux");
        return $"{Opening(row, namesP: false)}, raising driver assistance from p = 0 to p = {Wording.Number(row.Point.Scenario.P)} "
            + $"{Wording.Around("", cut, flow == "" ? "" : ", and ")}{flow}.";
    }

    private string Levels(PointRow row) => !row[PointRow.SpeedVariance].IsDefined
        ? $"{Opening(row, namesP: true)}, no vehicle is left on the road."
        : $"{Opening(row, namesP: true)}, the speed variance is {Wording.WithInterval(row[PointRow.SpeedVariance], false)} "
            + $"and the flux is {Wording.WithInterval(row[PointRow.Flux], false)}.";

    private sealed class Extremes(string column, string subject)
    {
        private PointRow? least, most;
        private int count;

        public void Add(PointRow row)
        {
            if (row[column] is { IsDefined: true, Mean: var mean })
            {
                count++;
                least = least is null || mean < least[column].Mean ? row : least;
                most = most is null || mean > most[column].Mean ? row : most;
            }
        }

        // With no intervals: the extremes of many noisy values are biased outward, and an interval would not cover.
        public string Describe(Spec spec, string among)
        {
            string At(PointRow row) => Wording.Rounded(row[column].Mean, row[column].HalfWidth, percent: Effect.Named(column) is not null)
                + Wording.Around(" (", Wording.Place(row.Point, spec.SweptAxes), ")");

            return least == most
                ? "" : $"Over the {Wording.Count(count, "point")}{among}, {subject} ranges from {At(least!)} to {At(most!)}.";
        }
    }
}
