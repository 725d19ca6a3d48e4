namespace FtlOrleans.Kinetics.Core;

/// <summary>The paper's Boltzmann-type equation on a road, by Monte Carlo: cells collide their vehicles, then move them.</summary>
public sealed class KineticSolver : Solver
{
    public override string Name => "kinetic";

    public override Inputs Uses(Closure closure) => Inputs.Interaction | Inputs.Road | Inputs.Particles | Inputs.Scheme;

    public override IEnumerable<Objection> Check(Scenario scenario) => Admissibility.Check(scenario);

    public override Cost Estimate(Scenario scenario)
    {
        double density = scenario.Blocks.Sum(block => block.Mass * block.Density) / scenario.Blocks.Sum(block => block.Mass);
        double steps = (4 * scenario.Times[^1] * scenario.Cells / scenario.Road.Length) + scenario.Times.Length;
        return ParticleCosts.Of(scenario, density, steps, scenario.Cells);
    }

    public override ISimulation Start(Scenario scenario, int replicate) => new RoadSimulation(new RoadPlan(scenario, replicate));
}
