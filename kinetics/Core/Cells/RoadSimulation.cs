namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The plain loop over all cells of a road. The cell grains must give its bits, and their benchmark is a ratio to it.
/// </summary>
internal sealed class RoadSimulation(RoadPlan plan) : ISimulation, IDisposable
{
    private readonly Cell[] cells =
        [.. Enumerable.Range(0, plan.Scenario.Cells).Select(index => new Cell(plan, index))];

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
            var ahead = cells[(i + 1) % cells.Length];
            while (!cells[i].Collide(ahead.CountAtStart))
            {
                // Each call does one slice of the step's interactions.
            }

            leavers[i] = cells[i].Move();
        }

        for (int i = 0; i < cells.Length; i++)
        {
            int upstream = (i + cells.Length - 1) % cells.Length;
            cells[i].Absorb(cells[i].IsEntrance ? cells[i].Arrivals() : leavers[upstream]);
        }

        return cells[0].IsDue;
    }

    public Observation Observe()
    {
        var observations = Array.ConvertAll(cells, cell => cell.Observe());
        foreach (var observation in observations)
        {
            survey.Add(observation);
        }

        return survey.At(observations[0].Output);
    }

    public double[] Save() => throw new NotSupportedException("Cell grains save a road; the plain loop does not.");

    public void Restore(ReadOnlySpan<double> state) =>
        throw new NotSupportedException("Cell grains restore a road; the plain loop does not.");

    public void Dispose()
    {
        foreach (var cell in cells)
        {
            cell.Dispose();
        }
    }
}
