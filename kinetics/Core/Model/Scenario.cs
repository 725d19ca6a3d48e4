namespace FtlOrleans.Kinetics.Core;

/// <summary>Every resolved input of one point. A solver reads only the <see cref="Inputs"/> it declares.</summary>
public sealed record Scenario
{
    public required string Solver { get; init; }

    /// <summary>The penetration rate p: the share of interactions that are assisted.</summary>
    public double P { get; init; }

    /// <summary>The weight μ of the safety distance against speed alignment.</summary>
    public double Mu { get; init; } = 1;

    /// <summary>The least time headway a, in v = s/(a+s).</summary>
    public double A { get; init; } = 10;

    /// <summary>The cost ν of the control.</summary>
    public double Nu { get; init; } = 100;

    /// <summary>The variance σ² of the noise η.</summary>
    public double Sigma2 { get; init; } = 0.01;

    /// <summary>The Knudsen number κ: a vehicle interacts at rate ρ/κ.</summary>
    public double Knudsen { get; init; } = 0.01;

    /// <summary>The density ρ of a solver with no road.</summary>
    public double Density { get; init; }

    /// <summary>The initial headways of a solver with no road.</summary>
    public InitialHeadways Headways { get; init; }

    public Road Road { get; init; } = new(-4, 4, Boundary.Periodic);

    /// <summary>The occupied stretches of the road, in order and apart. A uniform density is one block over the whole road.</summary>
    public Block[] Blocks { get; init; } = [];

    public int Particles { get; init; } = 100_000;

    public int Cells { get; init; } = 50;

    public Scheme Scheme { get; init; }

    public Closure Closure { get; init; }

    /// <summary>When to observe: ascending, distinct and not negative.</summary>
    public double[] Times { get; init; } = [3];

    public ulong Seed { get; init; } = 1;

    /// <summary>This scenario under the quasi-invariant scaling a = ε^(−1/2), ν = 1/ε, σ² = κ = ε.</summary>
    public Scenario Scaled(double epsilon) =>
        this with { A = 1 / Math.Sqrt(epsilon), Nu = 1 / epsilon, Sigma2 = epsilon, Knudsen = epsilon };
}

public enum Scheme
{
    Local,
    LookAhead,
}

public enum Closure
{
    Paper,
    FiniteA,
}
