using System.Text.Json.Serialization;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Every resolved input of one point. A solver may read only the parameters that it <see cref="Uses"/>.
/// Any parameter is read as <c>scenario[Parameter.X]</c>; the paper's own have short names too.
/// </summary>
public sealed partial record Scenario
{
    private static readonly double[] Defaults = [.. Parameter.All.Select(DefaultOf)];

    /// <summary>The value of each parameter, by its <see cref="Parameter.Index"/>. Never written to.</summary>
    public double[] Values { get; init; } = Defaults;

    /// <summary>The initial headways of a solver with no road, or the speeds of a rule that has no headways.</summary>
    public InitialHeadways Headways { get; init; }

    public Road Road { get; init; } = new(-4, 4, Boundary.Periodic);

    /// <summary>The occupied stretches, in order and apart. A uniform density is one block over the road.</summary>
    public Block[] Blocks { get; init; } = [];

    /// <summary>When to observe: ascending, distinct and not negative.</summary>
    public double[] Times { get; init; } = [3];

    public ulong Seed { get; init; } = 1;

    /// <summary>The model, and the method that solves it.</summary>
    [JsonIgnore]
    public Solver Solver
    {
        get => Solvers.All[(int)this[Parameter.Solver]];
        init => Values = ValuesWith(Parameter.Solver, Solvers.IndexOf(value));
    }

    /// <summary>The penetration rate p: the share of interactions, or of vehicles, that are assisted.</summary>
    [JsonIgnore]
    public double P
    {
        get => this[Parameter.P];
        init => Values = ValuesWith(Parameter.P, value);
    }

    /// <summary>The weight μ of the safety distance against speed alignment.</summary>
    [JsonIgnore]
    public double Mu
    {
        get => this[Parameter.Mu];
        init => Values = ValuesWith(Parameter.Mu, value);
    }

    /// <summary>The least time headway a, in v = s/(a+s).</summary>
    [JsonIgnore]
    public double A
    {
        get => this[Parameter.A];
        init => Values = ValuesWith(Parameter.A, value);
    }

    /// <summary>The cost ν of the control.</summary>
    [JsonIgnore]
    public double Nu
    {
        get => this[Parameter.Nu];
        init => Values = ValuesWith(Parameter.Nu, value);
    }

    /// <summary>The variance σ² of the noise η.</summary>
    [JsonIgnore]
    public double Sigma2
    {
        get => this[Parameter.Sigma2];
        init => Values = ValuesWith(Parameter.Sigma2, value);
    }

    /// <summary>The Knudsen number κ: a vehicle interacts at rate ρ/κ.</summary>
    [JsonIgnore]
    public double Knudsen
    {
        get => this[Parameter.Knudsen];
        init => Values = ValuesWith(Parameter.Knudsen, value);
    }

    /// <summary>The density ρ of a solver with no road.</summary>
    [JsonIgnore]
    public double Density
    {
        get => this[Parameter.Rho];
        init => Values = ValuesWith(Parameter.Rho, value);
    }

    [JsonIgnore]
    public int Particles
    {
        get => (int)this[Parameter.Particles];
        init => Values = ValuesWith(Parameter.Particles, value);
    }

    [JsonIgnore]
    public int Cells
    {
        get => (int)this[Parameter.Cells];
        init => Values = ValuesWith(Parameter.Cells, value);
    }

    [JsonIgnore]
    public Scheme Scheme
    {
        get => (Scheme)this[Parameter.Scheme];
        init => Values = ValuesWith(Parameter.Scheme, (int)value);
    }

    [JsonIgnore]
    public Closure Closure
    {
        get => (Closure)this[Parameter.Closure];
        init => Values = ValuesWith(Parameter.Closure, (int)value);
    }

    [JsonIgnore]
    public bool HasRoad => Uses(Parameter.Cells);

    /// <summary>Whether it is simulated with particles, and so has noise and replicates.</summary>
    [JsonIgnore]
    public bool HasParticles => Uses(Parameter.Particles);

    public double this[Parameter parameter] => Values[parameter.Index];

    public Scenario With(Parameter parameter, double value) => this with { Values = ValuesWith(parameter, value) };

    /// <summary>This scenario under the quasi-invariant scaling a = ε^(−1/2), ν = 1/ε, σ² = κ = ε.</summary>
    public Scenario Scaled(double epsilon)
    {
        double[] values = ValuesWith(Parameter.Epsilon, epsilon);
        foreach (var parameter in Parameter.All)
        {
            if (parameter.FromEpsilon is { } scale)
            {
                values[parameter.Index] = scale(epsilon);
            }
        }

        return this with { Values = values };
    }

    private static double DefaultOf(Parameter parameter) =>
        parameter.Default ?? parameter.FromEpsilon?.Invoke(Parameter.Epsilon.Default!.Value) ?? 0;

    private double[] ValuesWith(Parameter parameter, double value)
    {
        // A spec's own parameters lie past the built-in ones.
        double[] values = new double[Math.Max(Values.Length, parameter.Index + 1)];
        Values.CopyTo(values, 0);
        values[parameter.Index] = value;
        return values;
    }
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
