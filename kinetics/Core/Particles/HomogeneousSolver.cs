namespace FtlOrleans.Kinetics.Core;

/// <summary>The collision step alone, at a fixed density: the paper's equation (collision step) with no transport.</summary>
internal sealed class HomogeneousSolver : Solver
{
    public override string Name => "homogeneous";

    public override Inputs Uses(Closure closure) => Inputs.Interaction | Inputs.Density | Inputs.Particles;

    public override IEnumerable<Objection> Check(Scenario scenario) => Admissibility.Check(scenario);

    public override Cost Estimate(Scenario scenario) =>
        ParticleCosts.Of(scenario, scenario.Density, steps: scenario.Times.Length, cells: 1);

    public override ISimulation Start(Scenario scenario, int replicate) => new HomogeneousSimulation(scenario, replicate);
}
