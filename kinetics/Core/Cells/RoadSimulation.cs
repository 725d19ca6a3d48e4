namespace FtlOrleans.Kinetics.Core;

/// <summary>The plain loop over all cells of a road: the oracle for the cell grains, and the baseline of their benchmark.</summary>
internal sealed class RoadSimulation(RoadPlan plan) : ISimulation, IDisposable
{
    private readonly Cell[] cells = [.. Enumerable.Range(0, plan.Scenario.Cells).Select(index => new Cell(plan, index))];
    private readonly Batch[] leavers = new Batch[plan.Scenario.Cells];
    private readonly RoadSurvey survey = new(plan);

    public long Collisions => cells.Sum(cell => cell.Collisions);

    public bool AdvanceTo(double time)
    {
        if (cells[0].IsDue)
        {
            return true;
        }

        for (int i = 0; i < cells.Length; i++)
        {
            while (!cells[i].Collide(cells[(i + 1) % cells.Length].CountAtStart))
            {
            }

            leavers[i] = cells[i].Move();
        }

        for (int i = 0; i < cells.Length; i++)
        {
            cells[i].Absorb(cells[i].IsEntrance ? cells[i].Arrivals() : leavers[(i + cells.Length - 1) % cells.Length]);
        }

        return cells[0].IsDue;
    }

    public Observation Observe()
    {
        var seen = Array.ConvertAll(cells, cell => cell.Observe());
        Array.ForEach(seen, survey.Add);
        return survey.At(seen[0].Output);
    }

    public double[] Save() => throw new NotSupportedException("Cell grains save a road; the plain loop does not.");

    public void Restore(ReadOnlySpan<double> state) =>
        throw new NotSupportedException("Cell grains restore a road; the plain loop does not.");

    public void Dispose() => Array.ForEach(cells, cell => cell.Dispose());
}
