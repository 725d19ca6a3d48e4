using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point, time and bin.</summary>
internal sealed class DistributionsTable(Spec spec) : ResultTable(spec)
{
    // Ranges are round numbers, so there are few of them however large the sweep.
    private readonly Dictionary<double, RepeatedNumber[]> headwayEdges = [], speedEdges = [];
    private (double Range, double A) shifted;
    private RepeatedNumber[] timeHeadwayEdges = [];

    public override TableColumn[] Header =>
        [PointColumn, TimeColumn, new("quantity", ColumnKind.Word), new("lower"), new("upper"), new("probability")];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        if (!result.HasValues)
        {
            return;
        }

        void Rows(string quantity, RepeatedNumber[] edges, double[] probabilities)
        {
            for (int bin = 0; bin < probabilities.Length; bin++)
            {
                table.Whole(result.Point.Index);
                table.Number(Times[time]);
                table.Word(quantity);
                table.Number(edges[bin]);
                table.Number(edges[bin + 1]);
                table.Number(probabilities[bin]);
                table.EndRow();
            }
        }

        var (bins, scenario) = (result.Bins, result.Point.Scenario);
        double[] headways = result.Headways(time);
        Rows("headway", Cached(headwayEdges, bins.HeadwayRange, Bins.HeadwayCount, bins.HeadwayEdge), headways);
        Rows("speed", Cached(speedEdges, bins.SpeedRange, bins.SpeedCount, bins.SpeedEdge), result.Speeds(time));
        if (scenario.Solver.GivesTimeHeadways)
        {
            if (shifted != (bins.HeadwayRange, scenario.A))
            {
                shifted = (bins.HeadwayRange, scenario.A);
                timeHeadwayEdges = Array.ConvertAll(headwayEdges[bins.HeadwayRange], edge => new RepeatedNumber(scenario.A + edge.Value));
            }

            Rows("time_headway", timeHeadwayEdges, headways);
        }
    }

    private static RepeatedNumber[] Cached(Dictionary<double, RepeatedNumber[]> cache, double range, int bins, Func<int, double> edge)
    {
        if (!cache.TryGetValue(range, out var edges))
        {
            cache[range] = edges = new RepeatedNumber[bins + 1];
            for (int bin = 0; bin <= bins; bin++)
            {
                edges[bin] = new(edge(bin));
            }
        }

        return edges;
    }
}
