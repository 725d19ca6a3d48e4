namespace FtlOrleans.Kinetics.Core;

/// <summary>The conservation law ∂ρ/∂t + ∂q(ρ)/∂x = 0, where q = ρ·E V is the flux of the equilibrium with mean headway s_d(ρ).</summary>
internal sealed class FirstOrderSolver : Solver
{
    public override string Name => "first-order";

    private protected override Parameter[] ListReads(Closure closure) =>
        [Parameter.P, Parameter.A, Parameter.Cells, .. EquilibriumLaw.ReadsUnder(closure)];

    public override string? WhyUnsolvable(Scenario scenario) => EquilibriumLaw.WhyNone(scenario);

    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Closure == Closure.Paper;

    public override string Label(Scenario scenario) =>
        scenario.Closure == Closure.Paper ? Name : $"{Name}, finite-a";

    public override Cost Estimate(Scenario scenario)
    {
        // The fastest wave is about as fast as the vehicles in the lightest traffic, and on an empty stretch that is 1.
        bool covered = scenario.Blocks.Sum(block => block.To - block.From) >= scenario.Road.Length * (1 - 1e-9);
        double lightest = covered ? scenario.Blocks.Min(block => block.Density) : 0;
        double wave = TrafficLaws.Speed(TrafficLaws.DesiredHeadwayInCell(lightest), scenario.A);
        double cells = scenario.Cells, times = scenario.Times.Length;
        double steps = (scenario.Times[^1] * wave * cells / (scenario.Road.Length * WenoScheme.Courant)) + times;
        double law = scenario.Closure == Closure.Paper ? 1e-5 : 1.5e-4;
        return new((steps * (cells + 6) * 2.2e-7) + (law * (FluxTable.Nodes + (times * cells / 2))), 2e4 + (cells * (100 + (40 * times))));
    }

    internal override ISimulation Start(Scenario scenario, int replicate) => new FirstOrderSimulation(scenario);
}
