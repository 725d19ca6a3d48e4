namespace FtlOrleans.Kinetics.Core;

/// <summary>One model of the paper, as the engine sees it. <see cref="Solvers"/> lists them.</summary>
public abstract class Solver
{
    /// <summary>The value of <c>solver</c> in a spec.</summary>
    public abstract string Name { get; }

    /// <summary>The inputs that change this solver's result. Only they go into a run's key, and only they multiply the grid.</summary>
    public abstract Inputs Uses(Closure closure);

    /// <summary>Why this scenario must be refused before any work, beyond the range of each single value.</summary>
    public virtual IEnumerable<Objection> Check(Scenario scenario) => [];

    /// <summary>Why a well-formed scenario has no solution, or null. Such a point fails, and the rest of its sweep goes on.</summary>
    public virtual string? WhyUnsolvable(Scenario scenario) => null;

    /// <summary>What one run takes on one core of a current laptop. Quick, since a plan asks for every point.</summary>
    public abstract Cost Estimate(Scenario scenario);

    public abstract ISimulation Start(Scenario scenario, int replicate);
}

/// <summary>The fields of a <see cref="Scenario"/>. Every solver uses the times.</summary>
[Flags]
public enum Inputs
{
    None = 0,
    P = 1,
    Mu = 1 << 1,
    A = 1 << 2,
    Nu = 1 << 3,
    Sigma2 = 1 << 4,
    Knudsen = 1 << 5,

    /// <summary>The density and initial headways of a solver with no road.</summary>
    Density = 1 << 6,

    /// <summary>The road, its blocks and its number of cells.</summary>
    Road = 1 << 7,

    /// <summary>The number of particles and the seed. A solver without them is deterministic, and runs once.</summary>
    Particles = 1 << 8,
    Scheme = 1 << 9,
    Closure = 1 << 10,
    Interaction = P | Mu | A | Nu | Sigma2 | Knudsen,
}

/// <summary>A reason to refuse a scenario: the input to change, and a sentence with the cause and the way out.</summary>
public readonly record struct Objection(Inputs Input, string Message);

public readonly record struct Cost(double Seconds, double Bytes);
