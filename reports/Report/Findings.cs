using FtlOrleans.Contracts;

namespace FtlOrleans.Reports;

/// <summary>The answer in a few sentences: what assistance does at the last time, how much of it is needed, and over what range.</summary>
internal sealed class Findings(SweepSpec spec)
{
    private static readonly double[] Goals = [0.1, 0.25, 0.5];

    private readonly Extremes variance = new(PointRow.SpeedVariance, "the speed variance"), flux = new(PointRow.Flux, "the flux");
    private readonly Extremes reduction = new(Columns.VarianceReduction, "the variance reduction");
    private readonly Extremes change = new(Columns.FluxChange, "the change in flux");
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
            sentences.Add(Needed(focus));
            if (spec.SweptAxes.Count > 1)
            {
                sentences.AddRange(reduction.Describe(spec, " with p above 0"), change.Describe(spec, " with p above 0"));
            }
        }
        else
        {
            sentences.AddRange(variance.Describe(spec, ""), flux.Describe(spec, ""));
        }

        if (anyWithoutBaseline || (!anyAssisted && !spec.SweptAxes.Contains(Axis.P)))
        {
            string lack = !anyAssisted ? "No vehicle is assisted" : focus.Row.HasEffect ? "Some points have no twin at p = 0" : "No point has a twin at p = 0";
            string example = Wording.Number(anyAssisted && focus.Row.Point.Scenario.P > 0 ? focus.Row.Point.Scenario.P : 0.5);
            sentences.Add($"{lack}. To get variance_reduction and flux_change, sweep p with 0 among its values, such as p: [0, {example}].");
        }

        return sentences.FindAll(sentence => sentence != "");
    }

    /// <summary>What an effect does to its statistic. One whose interval holds 0 is given no direction.</summary>
    private static string Moves(PointRow row, Effect effect, string subject)
    {
        var change = row[effect.Column] with { Mean = effect.Sign * row[effect.Column].Mean };
        return !change.IsDefined ? ""
            : change is { Mean: 0, Error: 0 } ? $"leaves {subject} unchanged"
            : Math.Abs(change.Mean) <= change.HalfWidth ? $"changes {subject} by {Wording.WithInterval(change, true)}, which is within the noise"
            : $"{(change.Mean < 0 ? "cuts" : "raises")} {subject} by {Wording.WithInterval(change with { Mean = Math.Abs(change.Mean) }, true)}";
    }

    /// <summary>The least swept p for each goal, judged by the low end of its interval.</summary>
    private static string Needed(Focus focus)
    {
        var rows = focus.Slice(Axis.P).FindAll(row => row.HasEffect && row[Columns.VarianceReduction].Error >= 0);
        if (rows.Count < 2)
        {
            return "";
        }

        List<string> reached = [];
        string missed = "";
        foreach (double goal in Goals)
        {
            var enough = rows.FindAll(row => row[Columns.VarianceReduction].Mean - row[Columns.VarianceReduction].HalfWidth >= goal);
            if (enough.Count == 0)
            {
                missed = Wording.Rounded(goal, 0, true);
                break;
            }

            string p = Wording.Number(enough.Min(row => row.Point.Scenario.P));
            reached.Add($"{p} for {Wording.Rounded(goal, 0, true)}");
        }

        string where = Wording.Around(" with ", focus.Held(Axis.P)), surely = rows[0][Columns.VarianceReduction].Error > 0 ? "clearly " : "";
        return reached.Count == 0
            ? $"No swept p {surely}cuts the variance by {missed}{where}."
            : $"The smallest swept p that {surely}cuts the variance{where} is {string.Join(", ", reached)}{Wording.Around("; none reaches ", missed)}.";
    }

    private string Opening(PointRow row, bool namesP) =>
        $"At t = {Wording.Number(spec.Times[^1])}"
        + Wording.Around(" with ", Wording.Place(row.Point, spec.SweptAxes.Append(Axis.P).Distinct().Where(axis => namesP || axis != Axis.P)));

    private string Effects(PointRow row)
    {
        string cut = Moves(row, Effect.VarianceReduction, "the local speed variance"), flow = Moves(row, Effect.FluxChange, "the flux");
        return $"{Opening(row, namesP: false)}, driver assistance at a rate p = {Wording.Number(row.Point.Scenario.P)} "
            + $"{Wording.Around("", cut, flow == "" ? "" : ", and ")}{flow}, compared with p = 0.";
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
        public string Describe(SweepSpec spec, string among)
        {
            string At(PointRow row) => Wording.Rounded(row[column].Mean, row[column].HalfWidth, percent: Effect.Named(column) is not null)
                + Wording.Around(" (", Wording.Place(row.Point, spec.SweptAxes), ")");

            return least == most ? "" : $"Over the {Wording.Count(count, "point")}{among}, {subject} ranges from {At(least!)} to {At(most!)}.";
        }
    }
}
