namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The equation of <see cref="KineticSolver"/> with no transport, at a fixed density:
/// <code>∂f/∂t = Q(f, f)/κ</code>
/// </summary>
internal sealed class HomogeneousSolver : Solver
{
    public override string Name => "homogeneous";

    public override string Describe(Scenario scenario) =>
        $"The homogeneous equation was solved with particles, which {SolverPhrases.Interaction(scenario)}.";

    private protected override Parameter[] ListReads(Closure closure) =>
    [
        Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Sigma2, Parameter.Knudsen,
        Parameter.Rho, Parameter.Particles,
    ];

    public override IEnumerable<Objection> Check(Scenario scenario) =>
        base.Check(scenario).Concat(Admissibility.Check(scenario));

    public override bool Evolves(Scenario scenario) => scenario.Knudsen > 0;

    /// <summary>At κ = 0 the headways are drawn from the paper's equilibrium.</summary>
    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Knudsen == 0;

    public override string Label(Scenario scenario) => "particles";

    public override Cost Estimate(Scenario scenario) =>
        ParticleCosts.Of(scenario, scenario.Density, steps: scenario.Times.Length, cells: 1);

    internal override ISimulation Start(Scenario scenario, int replicate) =>
        new HomogeneousSimulation(scenario, replicate);
}
