using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Follows x = s/h(t), whose mean stays 1, so that one grid serves every density and start. In the time τ = ρt it has
/// drift k(1 − x), with k = 1 + p + pμ(s_d/h − 1), and diffusion x². Steps are backward Euler, extrapolated to second order.
/// </summary>
internal sealed class FokkerPlanckSimulation : ISimulation
{
    /// <summary>How far one whole step and two halves may differ, in the norm Σ(1 + x²)·|Δ share|.</summary>
    private const double Tolerance = 3e-5;

    private const int NodesInSlice = 100_000;

    private readonly Scenario scenario;
    private readonly HeadwayGrid grid;
    private readonly HeadwayChain chain;
    private readonly double[] shares, whole, halves;
    private double now, nextStep = 1e-6;

    public FokkerPlanckSimulation(Scenario scenario)
    {
        (this.scenario, grid) = (scenario, HeadwayGrid.For(scenario));
        chain = new(grid.Nodes);
        var start = scenario.Headways;
        shares = grid.Uniform(start.Max > start.Min ? (start.Max - start.Min) / (start.Max + start.Min) : 0);
        if (start.Equilibrium)
        {
            // One endless step lands on the grid's own equilibrium.
            chain.Step(shares, shares, 1 + scenario.P, 1e30);
        }

        (whole, halves) = (new double[shares.Length], new double[shares.Length]);
    }

    private double Desired => TrafficLaws.DesiredHeadway(scenario.Density);

    public bool AdvanceTo(double time)
    {
        double end = scenario.Density * time;
        for (int done = 0; done < NodesInSlice && now < end; done += shares.Length)
        {
            TryStep(end);
        }

        return now == end;
    }

    public Observation Observe() => new GridLaw(grid, shares, MeanHeadway(now), scenario.A).Observe(scenario);

    public double[] Save() => [now, nextStep, .. shares];

    public void Restore(ReadOnlySpan<double> state)
    {
        (now, nextStep) = (state[0], state[1]);
        state[2..].CopyTo(shares);
    }

    private double MeanHeadway(double time) =>
        PortableFunctions.Relax(scenario.Headways.Mean(scenario.Density), Desired, scenario.P * scenario.Mu * time);

    /// <summary>The rate k. It is capped where the mean headway starts from 0.</summary>
    private double Pull(double time) =>
        1 + scenario.P + (scenario.P * scenario.Mu * ((Desired > 0 ? Math.Min(Desired / MeanHeadway(time), 1e100) : 0) - 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryStep(double end)
    {
        bool lands = nextStep >= end - now;
        double step = lands ? end - now : nextStep, pull = Pull(now + step), error = 0, total = 0;
        chain.Step(shares, whole, pull, step);
        chain.Step(shares, halves, Pull(now + (step / 2)), step / 2);
        chain.Step(halves, halves, pull, step / 2);
        double[] nodes = grid.Nodes;
        for (int i = 0; i < nodes.Length; i++)
        {
            error += (1 + (nodes[i] * nodes[i])) * Math.Abs(halves[i] - whole[i]);

            // Extrapolation can dip just below 0 ahead of a front. The shares are scaled back to 1 below.
            whole[i] = Math.Max(0, (2 * halves[i]) - whole[i]);
            total += whole[i];
        }

        if (double.IsNaN(error))
        {
            throw new ArithmeticException("The headways span more than floating point can hold. Start them nearer to s_d.");
        }

        nextStep = Math.Min(1e100, step * Math.Clamp(0.9 * Math.Sqrt(Tolerance / error), 0.1, 4));
        if (error <= Tolerance)
        {
            now = lands ? end : Math.Min(end, now + step);
            for (int i = 0; i < nodes.Length; i++)
            {
                shares[i] = whole[i] / total;
            }
        }
    }
}
