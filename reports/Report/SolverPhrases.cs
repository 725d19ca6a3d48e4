using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>How the paragraph of methods describes each solver.</summary>
internal static class SolverPhrases
{
    /// <summary>Whether <see cref="Describe"/> says the same of both.</summary>
    public static bool AreAlike(Scenario one, Scenario other) =>
        one.Solver == other.Solver && one.Scheme == other.Scheme && one.Closure == other.Closure
        && (one.Knudsen == 0) == (other.Knudsen == 0);

    public static string Describe(Scenario scenario) => scenario.Solver.Name switch
    {
        "kinetic" => $"The kinetic equation was solved with particles, which {Interaction(scenario)} within their cell "
            + "and then move, in steps of at most a quarter of a cell's length. The desired headway was that of "
            + (scenario.Scheme == Scheme.Local ? "a vehicle's own cell." : "the next cell downstream."),
        "homogeneous" => $"The homogeneous equation was solved with particles, which {Interaction(scenario)}.",
        "equilibrium" => $"Moments of {Law(scenario)} were computed by quadrature.",
        "fokker-planck" =>
            "The Fokker–Planck limit was solved by an implicit scheme that conserves mass, with adaptive steps.",
        "first-order" => $"The first-order model, closed with {Law(scenario)}, was solved by finite volumes with WENO5 "
            + "reconstruction, the Godunov flux and third-order Runge–Kutta steps.",
        "second-order" =>
            "The second-order model was solved by a limited second-order upwind scheme, with exact relaxation.",
        _ => $"We ran the {scenario.Solver.Name} solver.",
    };

    private static string Interaction(Scenario scenario) => scenario.Knudsen == 0
        ? "at κ = 0 draw their headways from the equilibrium of [1]"
        : "interact with random leaders at rate ρ/κ";

    private static string Law(Scenario scenario) => scenario.Closure == Closure.Paper
        ? "the inverse-gamma equilibrium of [1]"
        : "the equilibrium at finite a";
}
