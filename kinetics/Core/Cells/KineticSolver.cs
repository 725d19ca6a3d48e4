namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The Boltzmann-type equation of Piccoli, Tosin and Zanella (ZAMP 2020) for the density f(x, s, t) of vehicles at
/// place x with headway s, where Q(f, f) is the gain and loss by binary interactions:
/// <code>∂f/∂t + v(s)·∂f/∂x = Q(f, f)/κ</code>
/// It is solved by Monte Carlo with splitting: in each step the cells collide their vehicles, and then move them.
/// </summary>
internal sealed class KineticSolver : Solver
{
    public override string Name => "kinetic";

    public override string Describe(Scenario scenario) =>
        $"The kinetic equation was solved with particles, which {SolverPhrases.Interaction(scenario)} within their "
        + "cell and then move, in steps of at most a quarter of a cell's length. The desired headway was that of "
        + (scenario.Scheme == Scheme.Local ? "a vehicle's own cell." : "the next cell downstream.");

    private protected override Parameter[] ListReads(Closure closure) =>
    [
        Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Sigma2, Parameter.Knudsen,
        Parameter.Particles, Parameter.Cells, Parameter.Scheme,
    ];

    public override IEnumerable<Objection> Check(Scenario scenario) =>
        base.Check(scenario).Concat(Admissibility.Check(scenario));

    public override string? WhyTooLarge(Scenario scenario)
    {
        double vehicles = Headcount.Of(scenario).Peak;
        if (vehicles <= Headcount.Limit)
        {
            return null;
        }

        double fitting = Math.Floor(scenario.Particles * Headcount.Limit / vehicles);
        string fewer = fitting >= 1 ? $"at most {fitting:N0} particles, " : "";
        return $"inflow would take this open road from {scenario.Particles:N0} vehicles to about {vehicles:N0}, "
            + $"past the limit of {Headcount.Limit:N0}. Use {fewer}earlier times, or more traffic at the start.";
    }

    /// <summary>At κ = 0 the headways are drawn from the paper's equilibrium.</summary>
    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Knudsen == 0;

    public override string Label(Scenario scenario) => scenario.Scheme == Scheme.LookAhead ? "look-ahead" : Name;

    public override Cost Estimate(Scenario scenario)
    {
        double mass = scenario.Blocks.Sum(block => block.Mass);
        double densityAroundVehicle = scenario.Blocks.Sum(block => block.Mass * block.Density) / mass;

        // Δt is at most Δx/4, and each output time may add a step.
        double steps = (4 * scenario.Times[^1] * scenario.Cells / scenario.Road.Length) + scenario.Times.Length;
        return ParticleCosts.Of(scenario, densityAroundVehicle, steps, scenario.Cells);
    }

    internal override ISimulation Start(Scenario scenario, int replicate) =>
        new RoadSimulation(new RoadPlan(scenario, replicate));
}
