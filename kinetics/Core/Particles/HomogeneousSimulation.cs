namespace FtlOrleans.Kinetics.Core;

/// <summary>One group of vehicles at a fixed density. Each interval between two output times is one step.</summary>
internal sealed class HomogeneousSimulation : ISimulation, IDisposable
{
    private readonly Scenario scenario;
    private readonly Population population;
    private readonly Vehicles vehicles = new();
    private double now;
    private long step;
    private long sweepsDone;

    public HomogeneousSimulation(Scenario scenario, int replicate)
    {
        this.scenario = scenario;
        population = new(scenario, new Noise(scenario.Seed, replicate));
        population.Add(vehicles, first: 0, scenario.Particles, part: (0, 1), scenario.Density, scenario.Headways);
    }

    public long Collisions { get; private set; }

    public bool AdvanceTo(double time)
    {
        if (time == now)
        {
            return true;
        }

        double desiredHeadway = TrafficLaws.DesiredHeadway(scenario.Density);
        if (scenario.Knudsen == 0)
        {
            population.Redraw(vehicles, step, desiredHeadway);
        }
        else
        {
            var collisionStep = population.CollisionsIn(cell: 0, step, time - now, scenario.Density, desiredHeadway);
            Collisions += collisionStep.RunSlice(vehicles, ref sweepsDone);
            if (sweepsDone < collisionStep.Sweeps)
            {
                return false;
            }
        }

        now = time;
        step++;
        sweepsDone = 0;
        return true;
    }

    public Observation Observe()
    {
        var census = Census.Of(vehicles, scenario.A, Bins.For(scenario));
        return Observation.Uniform(census.Moments with { Weight = scenario.Density }, census.Headways, census.Speeds);
    }

    // Positions and keys never change here, so a fresh simulation has them already.
    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteDouble(now);
        writer.WriteInt64(step);
        writer.WriteInt64(sweepsDone);
        writer.WriteInt64(Collisions);
        writer.WriteDoubles(vehicles.Headways[..vehicles.Count]);
        return writer.ToArray();
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        var reader = new CheckpointReader(state);
        now = reader.ReadDouble();
        step = reader.ReadInt64();
        sweepsDone = reader.ReadInt64();
        Collisions = reader.ReadInt64();
        reader.ReadInto(vehicles.Headways[..vehicles.Count]);
    }

    public void Dispose() => vehicles.Dispose();
}
