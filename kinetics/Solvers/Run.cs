namespace FtlOrleans.Kinetics;

/// <summary>Takes one simulation through its output times.</summary>
internal sealed class Run(Scenario scenario, int replicate) : IDisposable
{
    private readonly ISimulation simulation = Start(scenario, replicate);
    private readonly List<Observation> observations = [];

    public bool IsFinished => observations.Count == scenario.Times.Length;

    /// <summary>The observations so far.</summary>
    public RunResult Result => new(Bins.For(scenario), [.. observations], simulation.Collisions);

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

    public double[] Save() => simulation.Save();

    public void Restore(RunResult soFar, ReadOnlySpan<double> state)
    {
        observations.AddRange(soFar.Observations);
        simulation.Restore(state);
    }

    public void Dispose() => (simulation as IDisposable)?.Dispose();

    private static ISimulation Start(Scenario scenario, int replicate)
    {
        var solver = Solvers.Named(scenario.Solver);
        return solver.WhyUnsolvable(scenario) is { } cause ? throw new ArithmeticException(cause) : solver.Start(scenario, replicate);
    }
}
