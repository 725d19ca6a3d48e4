namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The first-order model of Piccoli, Tosin and Zanella (ZAMP 2020), in which every place is at equilibrium:
/// <code>∂ρ/∂t + ∂q(ρ)/∂x = 0</code>
/// The flux q is ρ times the mean speed of the equilibrium whose mean headway is s_d(ρ).
/// </summary>
internal sealed class FirstOrderSolver : Solver
{
    private const double SecondsPerCellStep = 2.2e-7;

    public override string Name => "first-order";

    public override bool StartsFromDensityAlone => true;

    public override string Describe(Scenario scenario) =>
        $"The first-order model, closed with {SolverPhrases.Law(scenario)}, was solved by finite volumes with WENO5 "
        + "reconstruction, the Godunov flux and third-order Runge–Kutta steps.";

    private protected override Parameter[] ListReads(Closure closure) =>
        [Parameter.P, Parameter.A, Parameter.Cells, .. EquilibriumLaw.ReadsUnder(closure)];

    public override string? WhyUnsolvable(Scenario scenario) =>
        base.WhyUnsolvable(scenario) ?? EquilibriumLaw.WhyNone(scenario);

    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Closure == Closure.Paper;

    public override string Label(Scenario scenario) =>
        scenario.Closure == Closure.Paper ? Name : $"{Name}, finite-a";

    public override Cost Estimate(Scenario scenario)
    {
        // The fastest wave is about as fast as the vehicles in the lightest traffic, and on an empty stretch that is 1.
        bool covered = scenario.Blocks.Sum(block => block.To - block.From) >= scenario.Road.Length * (1 - 1e-9);
        double lightest = covered ? scenario.Blocks.Min(block => block.Density) : 0;

        // A user's s_d may have any shape, or no value there, so its waves are taken to be at the top speed.
        double wave = scenario.DesiredHeadway is null
            ? TrafficLaws.Speed(scenario.DesiredHeadwayInCell(lightest), scenario.A)
            : 1;
        double secondsPerCellStep = SecondsPerCellStep + (4 * RuleCosts.PlainSeconds(scenario.DesiredHeadway));
        double cells = scenario.Cells;
        double times = scenario.Times.Length;
        double steps = (scenario.Times[^1] * wave * cells / (scenario.Road.Length * WenoScheme.Courant)) + times;
        double secondsPerLaw = scenario.Closure == Closure.Paper ? 1e-5 : 1.5e-4;
        double laws = FluxTable.Nodes + (times * cells / 2);
        return new(
            OwnSeconds: (steps * (cells + 6) * secondsPerCellStep) + (secondsPerLaw * laws),
            OwnBytes: 2e4 + (cells * (100 + (40 * times))));
    }

    internal override ISimulation Start(Scenario scenario, int replicate) => new FirstOrderSimulation(scenario);
}
