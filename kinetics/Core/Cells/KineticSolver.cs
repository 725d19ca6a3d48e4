namespace FtlOrleans.Kinetics.Core;

/// <summary>The paper's Boltzmann-type equation on a road, by Monte Carlo: cells collide their vehicles, then move them.</summary>
internal sealed class KineticSolver : Solver
{
    public override string Name => "kinetic";

    private protected override Parameter[] ListReads(Closure closure) =>
    [
        Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Sigma2, Parameter.Knudsen,
        Parameter.Particles, Parameter.Cells, Parameter.Scheme,
    ];

    public override IEnumerable<Objection> Check(Scenario scenario) => Admissibility.Check(scenario);

    /// <summary>At κ = 0 the headways are drawn from the paper's equilibrium.</summary>
    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Knudsen == 0;

    public override string Label(Scenario scenario) => scenario.Scheme == Scheme.LookAhead ? "look-ahead" : Name;

    public override Cost Estimate(Scenario scenario)
    {
        double density = scenario.Blocks.Sum(block => block.Mass * block.Density) / scenario.Blocks.Sum(block => block.Mass);
        double steps = (4 * scenario.Times[^1] * scenario.Cells / scenario.Road.Length) + scenario.Times.Length;
        return ParticleCosts.Of(scenario, density, steps, scenario.Cells);
    }

    internal override ISimulation Start(Scenario scenario, int replicate) => new RoadSimulation(new RoadPlan(scenario, replicate));
}
