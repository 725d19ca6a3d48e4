namespace FtlOrleans.Kinetics.Core;

/// <summary>The state that the interactions lead to at a fixed density. It is the same at every time.</summary>
internal sealed class EquilibriumSolver : Solver
{
    public override string Name => "equilibrium";

    public override Inputs Uses(Closure closure) => Inputs.P | Inputs.Mu | Inputs.A | Inputs.Density | EquilibriumLaw.InputsOf(closure);

    public override string? WhyUnsolvable(Scenario scenario) => EquilibriumLaw.WhyNone(scenario);

    public override Cost Estimate(Scenario scenario) => new(scenario.Closure == Closure.Paper ? 2e-4 : 5e-4, 2e3 * scenario.Times.Length);

    public override ISimulation Start(Scenario scenario, int replicate) => new Simulation(scenario);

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
