namespace FtlOrleans.Kinetics.Core;

// The table of parameters, in the order of the grid and of the summary's columns. A new row goes at the end;
// CONTRIBUTING.md has the steps.
public sealed partial class Parameter
{
    private static readonly List<Parameter> Rows = [];

    public static IReadOnlyList<Parameter> All => Rows;

    public static Parameter Solver { get; } = Add(new()
    {
        Name = "solver",
        Meaning = "the model, and the method that solves it",
        Synonyms = ["model"],
        Words = [.. Solvers.All.Select(solver => solver.Name)],
        Default = Solvers.IndexOf(Solvers.Kinetic),
        KeyTag = null, // Every key opens with the solver's name.
        IsAlwaysWritten = true,
    });

    public static Parameter P { get; } = Add(new()
    {
        Name = "p",
        Meaning = "the share of interactions that are assisted, or of vehicles under assist: per-vehicle",
        Synonyms = ["penetration"],
        Range = ValueRange.Share,
        Default = 0,
        KeyTag = 1,
        IsAlwaysWritten = true,
    });

    public static Parameter Mu { get; } = Add(new()
    {
        Name = "mu",
        Meaning = "the weight of the safety distance against speed alignment",
        Aliases = ["μ", "\u00b5"],
        Range = ValueRange.Share,
        Default = 1,
        KeyTag = 2,
        IsAlwaysWritten = true,
    });

    public static Parameter Epsilon { get; } = Add(new()
    {
        Name = "epsilon",
        Meaning = "the scaling parameter ε, which sets a, nu, sigma2 and knudsen unless they are given",
        Aliases = ["eps", "ε", "\u03f5", "\u025b"],
        Range = ValueRange.Positive,
        Default = 0.01,
        KeyTag = null, // It acts only through the four that follow.
        IsAlwaysWritten = true,
    });

    public static Parameter A { get; } = Add(new()
    {
        Name = "a",
        Meaning = "the least time headway, in v = s/(a+s)",
        Range = ValueRange.Positive,
        FromEpsilon = epsilon => 1 / Math.Sqrt(epsilon),
        KeyTag = 4,
        IsAlwaysWritten = true,
    });

    public static Parameter Nu { get; } = Add(new()
    {
        Name = "nu",
        Meaning = "the cost of the control",
        Aliases = ["ν"],
        Range = ValueRange.Positive,
        FromEpsilon = epsilon => 1 / epsilon,
        KeyTag = 8,
        IsAlwaysWritten = true,
    });

    public static Parameter Sigma2 { get; } = Add(new()
    {
        Name = "sigma2",
        Meaning = "the variance of the drivers' noise",
        Aliases = ["σ²", "σ2", "σ^2", "sigma²", "sigma^2"],
        Synonyms = ["σ"],
        Range = ValueRange.PositiveOrZero,
        FromEpsilon = epsilon => epsilon,
        KeyTag = 16,
        IsAlwaysWritten = true,
    });

    public static Parameter Knudsen { get; } = Add(new()
    {
        Name = "knudsen",
        Meaning = "the Knudsen number κ: a vehicle interacts at rate ρ/κ, and 0 is instant equilibrium",
        Aliases = ["κ", "kappa", "kn"],
        Range = ValueRange.PositiveOrZero,
        FromEpsilon = epsilon => epsilon,
        KeyTag = 32,
        IsAlwaysWritten = true,
    });

    /// <summary>A solver that reads it also reads the initial headways. A road has both in its blocks.</summary>
    public static Parameter Rho { get; } = Add(new()
    {
        Name = "rho",
        Meaning = "a uniform density, as a share of the jam density",
        Aliases = ["ρ", "\u03f1"],
        Synonyms = ["density"],
        Range = new(1e-6, 1),
        KeyTag = 64,
        IsAlwaysWritten = true,
    });

    /// <summary>A solver that reads it also reads the seed. Any other is deterministic, and runs once.</summary>
    public static Parameter Particles { get; } = Add(new()
    {
        Name = "particles",
        Meaning = "simulated vehicles in a run",
        Synonyms = ["vehicles", "n"],
        Range = ValueRange.Count(1, 50_000_000),
        Default = 100_000,
        KeyTag = 256,
        IsAlwaysWritten = true,
    });

    /// <summary>A solver that reads it also reads the road and its blocks.</summary>
    public static Parameter Cells { get; } = Add(new()
    {
        Name = "cells",
        Meaning = "cells on the road",
        Range = ValueRange.Count(1, 100_000),
        Default = 50,
        KeyTag = 128,
        IsAlwaysWritten = true,
    });

    /// <summary>Its words are in the order of <see cref="Core.Scheme"/>.</summary>
    public static Parameter Scheme { get; } = Add(new()
    {
        Name = "scheme",
        Meaning = "whose density sets a cell's desired headway: its own, as in the paper, or the next cell's",
        Words = ["local", "look-ahead"],
        Default = (int)Core.Scheme.Local,
        KeyTag = 512,
        IsAlwaysWritten = true,
    });

    /// <summary>Its words are in the order of <see cref="Core.Closure"/>.</summary>
    public static Parameter Closure { get; } = Add(new()
    {
        Name = "closure",
        Meaning = "the equilibrium law of the headways",
        Words = ["paper", "finite-a"],
        Default = (int)Core.Closure.Paper,
        KeyTag = 1024,
        IsAlwaysWritten = true,
    });

    /// <summary>Its words are in the order of <see cref="Core.Assist"/>.</summary>
    public static Parameter Assist { get; } = Add(new()
    {
        Name = "assist",
        Meaning = "who is assisted: a share p of the interactions, drawn anew, or always the same vehicles",
        Words = ["per-interaction", "per-vehicle"],
        Default = (int)Core.Assist.PerInteraction,
        KeyTag = 2048,
    });

    private static Parameter Add(Parameter row)
    {
        row.Index = Rows.Count;
        Rows.Add(row);
        return row;
    }
}
