namespace FtlOrleans.Kinetics.Core;

/// <summary>One group of vehicles at a fixed density. Each interval between two output times is one step.</summary>
internal sealed class HomogeneousSimulation : ISimulation, IDisposable
{
    private const int Header = 4;

    private readonly Scenario scenario;
    private readonly Population population;
    private readonly Vehicles vehicles = new();
    private double now;
    private long step, sweepsDone;

    public HomogeneousSimulation(Scenario scenario, int replicate)
    {
        this.scenario = scenario;
        population = new(scenario, new(scenario.Seed, replicate));
        population.Add(vehicles, 0, scenario.Particles, (0, 1), scenario.Density, scenario.Headways);
    }

    public long Collisions { get; private set; }

    public bool AdvanceTo(double time)
    {
        if (time == now)
        {
            return true;
        }

        double desired = TrafficLaws.DesiredHeadway(scenario.Density);
        if (scenario.Knudsen == 0)
        {
            population.Redraw(vehicles, step, desired);
        }
        else
        {
            var collisions = population.CollisionsIn(0, step, time - now, scenario.Density, desired);
            Collisions += collisions.RunSlice(vehicles, ref sweepsDone);
            if (sweepsDone < collisions.Sweeps)
            {
                return false;
            }
        }

        (now, step, sweepsDone) = (time, step + 1, 0);
        return true;
    }

    public Observation Observe()
    {
        var census = Census.Of(vehicles, scenario.A, Bins.For(scenario));
        return Observation.Uniform(census.Moments with { Weight = scenario.Density }, census.Headways, census.Speeds);
    }

    public double[] Save() => [now, step, sweepsDone, Collisions, .. vehicles.Headways[..vehicles.Count]];

    public void Restore(ReadOnlySpan<double> state)
    {
        (now, step, sweepsDone, Collisions) = (state[0], (long)state[1], (long)state[2], (long)state[3]);
        state[Header..].CopyTo(vehicles.Headways);
    }

    public void Dispose() => vehicles.Dispose();
}
