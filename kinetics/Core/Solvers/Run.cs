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
        this.scenario = scenario;
        simulation = solver.WhyUnsolvable(scenario) is { } cause ? throw new ArithmeticException(cause) : solver.Start(scenario, replicate);
        if (saved is null)
        {
            return;
        }

        int at = 1;
        double[] Next() => saved[(at + 1)..(at += 1 + (int)saved[at])];

        while (observations.Count < saved[0])
        {
            observations.Add(new(Next(), Next(), Next(), Next()));
        }

        simulation.Restore(saved.AsSpan(at));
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

    /// <summary>The number of observations, their arrays with a length before each, and the simulation's state.</summary>
    public double[] Save()
    {
        List<double> saved = [observations.Count];
        foreach (var seen in observations)
        {
            foreach (double[] values in (double[][])[seen.Statistics, seen.Profile, seen.Headways, seen.Speeds])
            {
                saved.AddRange([values.Length, .. values]);
            }
        }

        return [.. saved, .. simulation.Save()];
    }

    public void Dispose() => (simulation as IDisposable)?.Dispose();
}
