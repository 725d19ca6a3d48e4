namespace FtlOrleans.Kinetics.Core;

/// <summary>Tabulates the flux, marches the density to each output time, and there finds the equilibrium in each cell.</summary>
internal sealed class FirstOrderSimulation : ISimulation
{
    private const int LawsInSlice = 32;

    private readonly Scenario scenario;
    private readonly Mesh mesh;
    private readonly RoadMarch march;
    private readonly FluxTable table;
    private readonly Moments[] cells;
    private readonly double? feed;
    private readonly (double Low, double High) range;
    private WenoScheme? scheme;
    private (double Time, int Cells) surveyed;

    public FirstOrderSimulation(Scenario scenario)
    {
        this.scenario = scenario;
        (mesh, table, cells) = (new(scenario), new(scenario), new Moments[scenario.Cells]);
        (march, feed) = (new(mesh.Average(block => block.Density)), mesh.Feed(block => block.Density));
        double[] present = [.. march.State, feed ?? march.State[0]];
        range = (present.Min(), present.Max());
    }

    public bool AdvanceTo(double time)
    {
        if (!table.Fill(LawsInSlice))
        {
            return false;
        }

        scheme ??= new(new(table.Flux, range.Low, range.High), scenario.Cells, mesh.CellWidth, feed);
        return march.AdvanceTo(time, scheme) && Survey(time);
    }

    public Observation Observe() => Observation.OnRoad(scenario.Road, cells, march.Crossed, [], []);

    public double[] Save() => march.Save();

    public void Restore(ReadOnlySpan<double> state) => march.Restore(state);

    /// <summary>Finds the moments of a slice of cells, and says whether all have theirs.</summary>
    private bool Survey(double time)
    {
        int cell = surveyed.Time == time ? surveyed.Cells : 0;
        Moments known = default;
        for (int laws = 0; cell < cells.Length && laws < LawsInSlice; cell++)
        {
            double density = march.State[cell], desired = TrafficLaws.DesiredHeadwayInCell(density);
            if (known.Weight == 0 || known.MeanHeadway != desired)
            {
                (known, laws) = (EquilibriumLaw.For(scenario, desired).Moments, laws + 1);
            }

            cells[cell] = density > mesh.Trace ? known with { Weight = density } : default;
        }

        surveyed = (time, cell);
        return cell == cells.Length;
    }
}
