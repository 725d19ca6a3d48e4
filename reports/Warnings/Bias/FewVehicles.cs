using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

internal sealed class FewVehicles(Spec spec) : Warning(spec)
{
    /// <summary>The variance among n vehicles is too low by 1/n, which is 2% here.</summary>
    private const int Enough = 50;

    private const double Rounding = 1e-6;

    public override bool AppliesTo(PointResult result) => result.HasValues && !result.IsExact;

    public override void Check(PointResult result, PointRow row)
    {
        double perCell = VehiclesPerOccupiedCell(result);
        if (perCell < Enough - Rounding)
        {
            Points.Add(result.Point, severity: -perCell, () => Wording.Number(perCell, digits: 2));
        }
    }

    public override string Describe() =>
        $"Too few vehicles in a cell{Points.Where}: as few as {Points.Detail} on average{Points.Worst}. "
        + $"Under {Enough}, the local speed variance comes out more than 2% too low. "
        + "Use more particles, or on a road fewer cells.";

    private static double VehiclesPerOccupiedCell(PointResult result)
    {
        var scenario = result.Point.Scenario;
        if (result.Cells == 0)
        {
            return scenario.Particles;
        }

        // A cell has a mean speed only in the replicates in which it is occupied.
        double occupiedCells = 0;
        for (int cell = 0; cell < result.Cells; cell++)
        {
            occupiedCells += (double)result[result.LastTime, cell, ProfileField.MeanSpeed].Count / result.Replicates;
        }

        double shareLeft = result[result.LastTime, Statistic.Mass].Mean / scenario.Blocks.Sum(block => block.Mass);
        return scenario.Particles * shareLeft / occupiedCells;
    }
}
