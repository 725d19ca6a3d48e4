using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point, time and bin.</summary>
internal sealed class DistributionsTable(Spec spec) : ResultTable(spec)
{
    // The edges of the bins, by their range. Ranges are round numbers, so there are few however large the sweep.
    private readonly Dictionary<double, RepeatedNumber[]> headwayEdges = [];
    private readonly Dictionary<double, RepeatedNumber[]> speedEdges = [];

    // The time headway is a + s, and a may take many values, so only the latest edges are kept.
    private (double Range, double A) timeHeadwayKey;
    private RepeatedNumber[] timeHeadwayEdges = [];

    public override TableColumn[] Header =>
        [PointColumn, TimeColumn, new("quantity", ColumnKind.Word), new("lower"), new("upper"), new("probability")];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        if (!result.HasValues)
        {
            return;
        }

        void WriteRows(string quantity, RepeatedNumber[] edges, double[] probabilities)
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

        var bins = result.Bins;
        var scenario = result.Point.Scenario;
        double[] headways = result.Headways(time);
        WriteRows("headway", Edges(headwayEdges, bins.HeadwayRange, Bins.HeadwayCount, bins.HeadwayEdge), headways);
        WriteRows("speed", Edges(speedEdges, bins.SpeedRange, bins.SpeedCount, bins.SpeedEdge), result.Speeds(time));
        if (scenario.Solver.GivesTimeHeadways)
        {
            WriteRows("time_headway", TimeHeadwayEdges(bins.HeadwayRange, scenario.A), headways);
        }
    }

    private static RepeatedNumber[] Edges(
        Dictionary<double, RepeatedNumber[]> cache, double range, int bins, Func<int, double> edge)
    {
        if (!cache.TryGetValue(range, out var edges))
        {
            edges = new RepeatedNumber[bins + 1];
            for (int bin = 0; bin <= bins; bin++)
            {
                edges[bin] = new(edge(bin));
            }

            cache[range] = edges;
        }

        return edges;
    }

    private RepeatedNumber[] TimeHeadwayEdges(double range, double a)
    {
        if (timeHeadwayKey != (range, a))
        {
            timeHeadwayKey = (range, a);
            timeHeadwayEdges = Array.ConvertAll(headwayEdges[range], edge => new RepeatedNumber(a + edge.Value));
        }

        return timeHeadwayEdges;
    }
}
