namespace FtlOrleans.Kinetics.Core;

/// <summary>Takes one simulation through its output times.</summary>
public sealed class Run : IDisposable
{
    private readonly Scenario scenario;
    private readonly ISimulation simulation;
    private readonly List<Observation> observations = [];

    /// <summary>A run at t = 0, or as <see cref="Save"/> left it.</summary>
    public Run(Scenario scenario, int replicate, double[]? saved = null)
    {
        var solver = scenario.Solver;
        if (solver.WhyUnsolvable(scenario) is { } cause)
        {
            throw new ArithmeticException(cause);
        }

        this.scenario = scenario;
        simulation = solver.Start(scenario, replicate);
        if (saved is not null)
        {
            Restore(saved);
        }
    }

    public bool IsFinished => observations.Count == scenario.Times.Length;

    public long Collisions => simulation.Collisions;

    public RunResult Result => new(Bins.For(scenario), [.. observations], Collisions);

    /// <summary>The plain loop: one whole run on the calling thread, with no grains.</summary>
    public static RunResult ToEnd(Scenario scenario, int replicate)
    {
        using var run = new Run(scenario, replicate);
        while (!run.IsFinished)
        {
            run.Advance();
        }

        return run.Result;
    }

    /// <summary>Does a few milliseconds of work.</summary>
    public void Advance()
    {
        if (simulation.AdvanceTo(scenario.Times[observations.Count]))
        {
            observations.Add(simulation.Observe());
        }
    }

    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteInt32(observations.Count);
        foreach (var observation in observations)
        {
            writer.WriteArray(observation.Statistics);
            writer.WriteArray(observation.Profile);
            writer.WriteArray(observation.Headways);
            writer.WriteArray(observation.Speeds);
        }

        writer.WriteDoubles(simulation.Save());
        return writer.ToArray();
    }

    public void Dispose() => (simulation as IDisposable)?.Dispose();

    private void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new CheckpointReader(saved);
        int observationCount = reader.ReadInt32();
        for (int i = 0; i < observationCount; i++)
        {
            double[] statistics = reader.ReadArray();
            double[] profile = reader.ReadArray();
            double[] headways = reader.ReadArray();
            double[] speeds = reader.ReadArray();
            observations.Add(new(statistics, profile, headways, speeds));
        }

        simulation.Restore(reader.ReadToEnd());
    }
}
