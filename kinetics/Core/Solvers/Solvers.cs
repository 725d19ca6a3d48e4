namespace FtlOrleans.Kinetics.Core;

public static class Solvers
{
    /// <summary>Part of every run's key. Raise it whenever a change alters the bits of any result.</summary>
    public const int NumericsVersion = 1;

    public static readonly IReadOnlyList<Solver> All =
    [
        new KineticSolver(),
        new HomogeneousSolver(),
        new EquilibriumSolver(),
        new FokkerPlanckSolver(),
        new FirstOrderSolver(),
        new SecondOrderSolver(),
    ];

    public static Solver Named(string name) =>
        All.FirstOrDefault(solver => solver.Name == name) ?? throw new ArgumentException($"There is no solver named {name}.");

    public static Inputs UsedInputs(this Scenario scenario) => Named(scenario.Solver).Uses(scenario.Closure);

    public static bool Uses(this Scenario scenario, Inputs inputs) => (scenario.UsedInputs() & inputs) != 0;
}
