using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A row for each point, time and cell of the road.</summary>
internal sealed class ProfilesTable(Spec spec) : ResultTable(spec)
{
    /// <summary>The mesh that <see cref="centres"/> is for. Neighbouring points mostly share it.</summary>
    private (Road? Road, int Cells) mesh;
    private RepeatedNumber[] centres = [];

    public override TableColumn[] Header =>
        [PointColumn, TimeColumn, new("x"), .. WithErrors(Observation.ProfileColumns)];

    public override void Write(TableWriter table, PointResult result, int time)
    {
        int cells = result.Cells;
        if (cells > 0)
        {
            LayOut(result.Point.Scenario.Road, cells);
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

    /// <summary>Divides last, so that a centre prints as 0.08 and not 0.08000000000000007.</summary>
    public static double Centre(Road road, int cell, int cells) =>
        ((road.From * (cells - cell - 0.5)) + (road.To * (cell + 0.5))) / cells;

    private void LayOut(Road road, int cells)
    {
        if (mesh == (road, cells))
        {
            return;
        }

        mesh = (road, cells);
        centres = new RepeatedNumber[cells];
        for (int cell = 0; cell < cells; cell++)
        {
            centres[cell] = new(Centre(road, cell, cells));
        }
    }
}
