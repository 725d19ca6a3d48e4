using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The density and the mean speed of one road over time and place, cut down to what a plot can show.</summary>
internal sealed class SpaceTime
{
    private const int MostTimes = 100;
    private const int MostCells = 200;

    /// <summary>With fewer output times, a wave looks like a staircase.</summary>
    private const int EnoughTimes = 10;

    /// <summary>Under this share of the peak density, a few stray vehicles would set the scale of speeds.</summary>
    private const double AlmostEmpty = 0.02;

    private readonly Point point;
    private readonly double[] times;
    private readonly double[] places;

    // Both are by time, then by place.
    private readonly double[,] densities;
    private readonly double[,] speeds;

    public SpaceTime(PointResult result)
    {
        point = result.Point;
        var outputs = Subsample.Indices(result.LastTime + 1, MostTimes);
        var cells = Subsample.Indices(result.Cells, MostCells);
        times = [.. outputs.Select(time => point.Scenario.Times[time])];
        places = [.. cells.Select(cell => ProfilesTable.Centre(point.Scenario.Road, cell, result.Cells))];
        densities = Tabulate((time, place) => result[outputs[time], cells[place], ProfileField.Density].Mean);
        double least = AlmostEmpty * PeakOf(densities);
        speeds = Tabulate((time, place) => densities[time, place] > least
            ? result[outputs[time], cells[place], ProfileField.MeanSpeed].Mean
            : double.NaN);
    }

    /// <summary>The diagrams of roads that differ only in p, side by side.</summary>
    public static FigureGroup Diagrams(IReadOnlyList<SpaceTime> roads, Spec spec)
    {
        var last = roads[^1];
        string note = "Vehicles drive upward. A wave is an edge between shades, and its slope is its speed. "
            + $"Speeds are blank where the density is under {Wording.Percent(AlmostEmpty)} of its peak."
            + Wording.Around(" With ", Wording.Settings(last.point, spec.SweptAxes.Except([Parameter.P])), ".");
        if (last.times.Length < EnoughTimes)
        {
            string end = Wording.Number(last.times[^1]);
            note += $" There are only {last.times.Length} output times. "
                + $"To see the waves, use times: {{from: 0, to: {end}, count: 31}}.";
        }

        PlotAxis density = new("density") { Min = 0 };
        Plot[] plots =
        [
            new MapPanels("Density", [.. roads.Select(road => road.Panel(density, road.densities))]),
            new MapPanels("Speed", [.. roads.Select(road => road.Panel("mean speed", road.speeds))]),
        ];
        var weight = last.times.Length > 2 ? FigureWeight.Main : FigureWeight.Detail;
        return new("In space and time", note, weight, plots) { NamePrefix = "space-time" };
    }

    private static double PeakOf(double[,] values) => values.Cast<double>().Max();

    private HeatMap Panel(PlotAxis value, double[,] values)
    {
        double p = point.Scenario.P;
        string title = p == 0 ? "no assistance" : $"p = {Wording.Number(p)}";
        var road = point.Scenario.Road;
        PlotAxis t = new("t") { Min = times[0], Max = times[^1] };
        PlotAxis x = new("x") { Min = road.From, Max = road.To };
        return new(title, t, x, value, times, places, values);
    }

    private double[,] Tabulate(Func<int, int, double> valueAt)
    {
        var values = new double[times.Length, places.Length];
        for (int time = 0; time < times.Length; time++)
        {
            for (int place = 0; place < places.Length; place++)
            {
                values[time, place] = valueAt(time, place);
            }
        }

        return values;
    }
}
