using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>Under <c>assist: per-vehicle</c>, what the equipped vehicles gain, and what the others do.</summary>
internal static class ClassSection
{
    private const int MostRates = 6;

    private static readonly VehicleClass[] Classes =
    [
        new("equipped", Statistic.EquippedMeanSpeed, Statistic.EquippedSpeedVariance),
        new("unequipped", Statistic.UnequippedMeanSpeed, Statistic.UnequippedSpeedVariance),
    ];

    /// <summary>Adds a table of both classes along p, through the focal point, if vehicles are equipped.</summary>
    public static async Task AddAsync(
        HtmlBuilder page, SweepData data, FocalPoint focus, CancellationToken cancellation)
    {
        // Cases need not put an equipped point on a line through the focal one.
        var chosen = focus.RowsAlong(Parameter.P, Parameter.Assist).Find(HasEquipped) ?? focus.Rows.Find(HasEquipped);
        if (chosen is null)
        {
            return;
        }

        var others = focus.Axes.Where(axis => axis != Parameter.P).ToList();
        var line = focus.Rows.Where(row => HasEquipped(row) && others.TrueForAll(axis => row[axis] == chosen[axis]));
        List<string[]> table = [["p", "vehicles", "mean speed", "change", "speed variance", "change"]];
        bool anyBaseline = false;
        foreach (var row in Subsample.Evenly([.. line.OrderBy(row => row.Point.Scenario.P)], MostRates))
        {
            var changes = await ChangesAsync(row, data, focus, cancellation);
            anyBaseline |= changes is not null;
            var present = Classes.Where(kind => row[kind.Speed.Name].IsDefined);
            table.AddRange(present.Select(kind => kind.Cells(row, changes)));
        }

        string where = Wording.Around(" with ", Wording.Settings(chosen.Point, others));
        string change = anyBaseline
            ? "A change is from the traffic at p = 0."
            : "To see what each class gains, add 0 to the values of p.";
        string onRoad = chosen.IsOnRoad ? " Variances are over the whole road, and errors are of sampling only." : "";
        page.Add($"<h2>What each class gains</h2>")
            .Remark($"At t = {Wording.Number(data.Spec.Times[^1])}{where}, as mean ± standard error. {change}{onRoad}")
            .Table(table);
    }

    /// <summary>The changes from a row's baseline, or null if it has none with results.</summary>
    private static async Task<Dictionary<Statistic, Estimate>?> ChangesAsync(
        PointRow row, SweepData data, FocalPoint focus, CancellationToken cancellation)
    {
        int? index = data.Spec.BaselineOf(row.Point.Index);
        if (focus.Rows.Find(other => other.Point.Index == index) is not { } baseline)
        {
            return null;
        }

        return await ClassEffects.ReadAsync(
            data, (row.Point, row.Replicates), (baseline.Point, baseline.Replicates), cancellation);
    }

    private static bool HasEquipped(PointRow row) => row.Point.Scenario is { Assist: Assist.PerVehicle, P: > 0 };

    private sealed record VehicleClass(string Name, Statistic Speed, Statistic Variance)
    {
        public string[] Cells(PointRow row, Dictionary<Statistic, Estimate>? changes)
        {
            string Level(Statistic statistic) => Wording.WithError(row[statistic.Name], percent: false);
            string Change(Statistic statistic)
            {
                var change = changes?[statistic] ?? Estimate.Undefined;
                return (change.Mean > 0 ? "+" : "") + Wording.WithError(change, percent: true);
            }

            string p = Wording.Number(row.Point.Scenario.P);
            return [p, Name, Level(Speed), Change(Speed), Level(Variance), Change(Variance)];
        }
    }
}
