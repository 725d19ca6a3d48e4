namespace FtlOrleans.Kinetics.Core;

/// <summary>The state that the interactions lead to at a fixed density. It is the same at every time.</summary>
internal sealed class EquilibriumSolver : Solver
{
    public override string Name => "equilibrium";

    public override bool GivesTimeHeadways => true;

    public override string Describe(Scenario scenario) =>
        $"Moments of {SolverPhrases.Law(scenario)} were computed by quadrature.";

    private protected override Parameter[] ListReads(Closure closure) =>
        [Parameter.P, Parameter.Mu, Parameter.A, Parameter.Rho, .. EquilibriumLaw.ReadsUnder(closure)];

    public override string? WhyUnsolvable(Scenario scenario) =>
        base.WhyUnsolvable(scenario) ?? EquilibriumLaw.WhyNone(scenario);

    public override bool Evolves(Scenario scenario) => false;

    public override bool AssumesShortHeadways(Scenario scenario) => scenario.Closure == Closure.Paper;

    public override string Label(Scenario scenario) =>
        scenario.Closure == Closure.Paper ? "paper's law" : "finite-a law";

    public override Cost Estimate(Scenario scenario) =>
        new(OwnSeconds: scenario.Closure == Closure.Paper ? 2e-4 : 5e-4, OwnBytes: 2e3 * scenario.Times.Length);

    internal override ISimulation Start(Scenario scenario, int replicate) => new Simulation(scenario);

    private sealed class Simulation(Scenario scenario) : ISimulation
    {
        private Observation? observation;

        public bool AdvanceTo(double time) => true;

        public Observation Observe() => observation ??= EquilibriumLaw.For(scenario).Observe(scenario);

        public double[] Save() => [];

        public void Restore(ReadOnlySpan<double> state)
        {
        }
    }
}
