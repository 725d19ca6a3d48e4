namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The plain loop over all cells of a road. The cell grains must give its bits, and their benchmark is a ratio to it.
/// </summary>
internal sealed class RoadSimulation(RoadPlan plan) : ISimulation, IDisposable
{
    private readonly Cell[] cells =
        [.. Enumerable.Range(0, plan.Scenario.Cells).Select(index => new Cell(plan, index))];

    private readonly RoadSurvey survey = new(plan);
    private BatchBuffer arrivals = new();
    private BatchBuffer leavers = new();

    public long Collisions => cells.Sum(cell => cell.Collisions);

    public bool AdvanceTo(double time)
    {
        if (cells[0].IsDue)
        {
            return true;
        }

        // A cell absorbs while its vehicles are in cache. Only the first must wait, for the last one's batch.
        for (int i = 0; i < cells.Length; i++)
        {
            var ahead = cells[i + 1 < cells.Length ? i + 1 : 0];
            while (!cells[i].Collide(ahead.CountAtStart))
            {
                // Each call does one slice of the step's interactions.
            }

            (arrivals, leavers) = (leavers, arrivals);
            leavers.Clear();
            cells[i].Move(leavers);
            if (i > 0)
            {
                cells[i].Absorb(arrivals.Packed);
            }
        }

        if (cells[0].IsEntrance)
        {
            cells[0].AbsorbArrivals();
        }
        else
        {
            cells[0].Absorb(leavers.Packed);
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
        arrivals.Dispose();
        leavers.Dispose();
        foreach (var cell in cells)
        {
            cell.Dispose();
        }
    }
}
