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
    private InteractionCounts counts;

    public HomogeneousSimulation(Scenario scenario, int replicate)
    {
        this.scenario = scenario;
        population = new(scenario, new Noise(scenario.Seed, replicate));
        population.Add(vehicles, first: 0, scenario.Particles, part: (0, 1), scenario.Density, scenario.Headways);
    }

    public long Collisions => counts.Computed;

    public bool AdvanceTo(double time)
    {
        if (time == now)
        {
            return true;
        }

        double desiredHeadway = scenario.DesiredHeadwayAt(scenario.Density);
        if (scenario.Knudsen == 0)
        {
            population.Redraw(vehicles, step, desiredHeadway);
        }
        else
        {
            var collisionStep = population.CollisionsIn(cell: 0, step, time - now, scenario.Density, desiredHeadway);
            counts += collisionStep.RunSlice(vehicles, ref sweepsDone);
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
        var speeds = population.RuleSpeeds.Of(vehicles, scenario.Density);
        var census = Census.Of(vehicles, speeds, scenario, Bins.For(scenario), counts);
        var traffic = census.Moments with { Weight = scenario.Density };
        return Observation.Uniform(traffic, census.Headways, census.Speeds).With(census.Totals);
    }

    // Positions and keys never change here, so a fresh simulation has them already.
    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteDouble(now);
        writer.WriteInt64(step);
        writer.WriteInt64(sweepsDone);
        counts.Write(writer, scenario);
        writer.WriteDoubles(vehicles.Headways[..vehicles.Count]);
        return writer.ToArray();
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        var reader = new CheckpointReader(state);
        now = reader.ReadDouble();
        step = reader.ReadInt64();
        sweepsDone = reader.ReadInt64();
        counts = InteractionCounts.Read(ref reader, scenario);
        reader.ReadInto(vehicles.Headways[..vehicles.Count]);
    }

    public void Dispose() => vehicles.Dispose();
}
