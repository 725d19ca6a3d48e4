namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The pressureless model, in which all vehicles at one place have the same headway h and speed v = h/(a+h):
/// <code>
/// ∂ρ/∂t + ∂(ρv)/∂x = 0
/// ∂(ρh)/∂t + ∂(ρhv)/∂x = pμρ²·(s_d − h)/(κ(ν+1))
/// </code>
/// The source is in the kinetic solver's time. The paper's is that of κ = 2.
/// </summary>
internal sealed class SecondOrderSolver : Solver
{
    public override string Name => "second-order";

    public override bool IsPressureless => true;

    public override string Describe(Scenario scenario) =>
        "The second-order model was solved by a limited second-order upwind scheme, with exact relaxation.";

    private protected override Parameter[] ListReads(Closure closure) =>
        [Parameter.P, Parameter.Mu, Parameter.A, Parameter.Nu, Parameter.Knudsen, Parameter.Cells];

    /// <summary>With assistance, the shorter a wave is, the faster it grows.</summary>
    public override bool HasMeshLimit(Scenario scenario) => scenario.P * scenario.Mu == 0;

    public override Cost Estimate(Scenario scenario)
    {
        double cells = scenario.Cells;
        double times = scenario.Times.Length;
        double steps = (scenario.Times[^1] * cells / (scenario.Road.Length * PressurelessScheme.Courant)) + times;
        double secondsPerCellStep = scenario.P * scenario.Mu > 0 ? 6e-8 : 4e-8;
        secondsPerCellStep += 2 * RuleCosts.PlainSeconds(scenario.DesiredHeadway);
        return new(
            OwnSeconds: 2e-5 + (steps * (cells + 4) * secondsPerCellStep),
            OwnBytes: 1e3 + (cells * (110 + (40 * times))));
    }

    internal override ISimulation Start(Scenario scenario, int replicate) => new Simulation(scenario, new(scenario));

    private sealed class Simulation(Scenario scenario, Mesh mesh) : ISimulation
    {
        private readonly PressurelessScheme scheme = new(scenario, mesh);
        private readonly RoadMarch march = new(
        [
            .. mesh.Average(block => block.Density),
            .. mesh.Average(block => PressurelessScheme.Spacing(block, scenario)),
        ]);

        public bool AdvanceTo(double time) => march.AdvanceTo(time, scheme);

        public Observation Observe()
        {
            var cells = new Moments[scenario.Cells];
            for (int i = 0; i < cells.Length; i++)
            {
                double density = march.State[i];
                if (density > mesh.Trace)
                {
                    double headway = march.State[cells.Length + i] / density;
                    cells[i] = new(density, headway, 0, TrafficLaws.Speed(headway, scenario.A), 0);
                }
            }

            return Observation.OnRoad(scenario.Road, cells, march.Crossed, [], []);
        }

        public double[] Save() => march.Save();

        public void Restore(ReadOnlySpan<double> state) => march.Restore(state);
    }
}
