using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point, time and cell of the road.</summary>
internal sealed class ProfilesTable(Spec spec) : ResultTable(spec)
{
    private (Road? Road, int Cells) laidOut;
    private RepeatedNumber[] centres = [];

    public override TableColumn[] Header => [PointColumn, TimeColumn, new("x"), .. WithErrors(Observation.ProfileColumns)];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        var (road, cells) = (result.Point.Scenario.Road, result.Cells);
        if (cells > 0 && laidOut != (road, cells))
        {
            (laidOut, centres) = ((road, cells), new RepeatedNumber[cells]);
            for (int cell = 0; cell < cells; cell++)
            {
                centres[cell] = new(Centre(road, cell, cells));
            }
        }

        for (int cell = 0; cell < cells; cell++)
        {
            table.Whole(result.Point.Index);
            table.Number(Times[time]);
            table.Number(centres[cell]);
            for (int field = 0; field < Observation.ProfileFieldCount; field++)
            {
                Write(table, result[time, cell, (ProfileField)field]);
            }

            table.EndRow();
        }
    }

    /// <summary>Weighs the ends before the one division, so that a centre prints as 0.08 and not 0.08000000000000007.</summary>
    private static double Centre(Road road, int cell, int cells) => ((road.From * (cells - cell - 0.5)) + (road.To * (cell + 0.5))) / cells;
}
