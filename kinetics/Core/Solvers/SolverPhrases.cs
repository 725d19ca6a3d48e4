namespace FtlOrleans.Kinetics.Core;

/// <summary>The words that several solvers share in <see cref="Solver.Describe"/>.</summary>
internal static class SolverPhrases
{
    public static string Interaction(Scenario scenario) => scenario.Knudsen == 0
        ? "at κ = 0 draw their headways from the equilibrium of [1]"
        : "interact with random leaders at rate ρ/κ";

    public static string Law(Scenario scenario) => scenario.Closure == Closure.Paper
        ? "the inverse-gamma equilibrium of [1]"
        : "the equilibrium at finite a";
}
