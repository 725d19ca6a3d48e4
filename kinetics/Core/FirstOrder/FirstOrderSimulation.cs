namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// One run of the first-order model. It tabulates the flux, marches the density to each output time, and there finds
/// the equilibrium in each cell.
/// </summary>
internal sealed class FirstOrderSimulation : ISimulation
{
    /// <summary>The work of one slice, in equilibria computed: a few milliseconds.</summary>
    private const int LawsInSlice = 32;

    private readonly Scenario scenario;
    private readonly Mesh mesh;
    private readonly RoadMarch march;
    private readonly FluxTable table;
    private readonly Moments[] cells;
    private readonly double? feed;
    private readonly (double Low, double High) range;
    private WenoScheme? scheme;

    // The cells before this index have their moments at this time.
    private int cellsMeasured;
    private double timeMeasured;

    public FirstOrderSimulation(Scenario scenario)
    {
        this.scenario = scenario;
        mesh = new(scenario);
        table = new(scenario);
        cells = new Moments[scenario.Cells];
        march = new(mesh.Average(block => block.Density));
        feed = mesh.Feed(block => block.Density);

        // The exact solution never leaves the range of the initial densities and the feed.
        double[] present = [.. march.State, feed ?? march.State[0]];
        range = (present.Min(), present.Max());
    }

    public bool AdvanceTo(double time)
    {
        if (!table.Fill(LawsInSlice))
        {
            return false;
        }

        scheme ??= new(new ScalarFlux(table.Flux, range.Low, range.High), scenario.Cells, mesh.CellWidth, feed);
        return march.AdvanceTo(time, scheme) && MeasureCells(time);
    }

    public Observation Observe() => Observation.OnRoad(scenario.Road, cells, march.Crossed, [], []);

    public double[] Save() => march.Save();

    public void Restore(ReadOnlySpan<double> state) => march.Restore(state);

    /// <summary>Finds the moments of a slice of cells, and says whether all have theirs.</summary>
    private bool MeasureCells(double time)
    {
        if (timeMeasured != time)
        {
            timeMeasured = time;
            cellsMeasured = 0;
        }

        // Neighbours with the same s_d share one equilibrium.
        Moments equilibrium = default;
        int laws = 0;
        while (cellsMeasured < cells.Length && laws < LawsInSlice)
        {
            double density = march.State[cellsMeasured];
            double desiredHeadway = scenario.DesiredHeadwayInCell(density);
            if (laws == 0 || equilibrium.MeanHeadway != desiredHeadway)
            {
                equilibrium = EquilibriumLaw.For(scenario, desiredHeadway).Moments;
                laws++;
            }

            cells[cellsMeasured] = density > mesh.Trace ? equilibrium with { Weight = density } : default;
            cellsMeasured++;
        }

        return cellsMeasured == cells.Length;
    }
}
