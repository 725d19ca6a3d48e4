namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The limit ε → 0 of the interactions at a fixed density, where h is the mean headway:
/// <code>∂f/∂t = ρ·∂/∂s{[(1+p)(s − h) − pμ(s_d − h)]·f} + ρ/2·∂²(s²f)/∂s²</code>
/// </summary>
internal sealed class FokkerPlanckSolver : Solver
{
    public override string Name => "fokker-planck";

    public override string Describe(Scenario scenario) =>
        "The Fokker–Planck limit was solved by an implicit scheme that conserves mass, with adaptive steps.";

    private protected override Parameter[] ListReads(Closure closure) =>
        [Parameter.P, Parameter.Mu, Parameter.A, Parameter.Rho];

    public override bool AssumesShortHeadways(Scenario scenario) => true;

    // The steps lengthen as the law settles, so their number hardly depends on the last time.
    public override Cost Estimate(Scenario scenario)
    {
        double nodes = HeadwayGrid.For(scenario).Nodes.Length;
        double times = scenario.Times.Length;
        double steps = (scenario.Headways.Equilibrium ? 10 : 600 + (nodes / 10)) + (2 * times);
        return new(OwnSeconds: steps * nodes * 4e-8, OwnBytes: (nodes * 64) + (2e3 * times));
    }

    internal override ISimulation Start(Scenario scenario, int replicate) => new FokkerPlanckSimulation(scenario);
}
