using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// One run of the paper's Fokker–Planck equation. It follows x = s/h(t), whose mean stays 1, so that one grid serves
/// every density and start. In the time τ = ρt, the law g of x and the mean headway h obey
/// <code>
/// ∂g/∂τ = −∂/∂x[k·(1 − x)·g] + ½·∂²(x²g)/∂x²,    with the pull k = 1 + p + pμ(s_d/h − 1)
/// dh/dτ = pμ(s_d − h),                           which is solved exactly
/// </code>
/// </summary>
/// <remarks>
/// A step is backward Euler (<see cref="HeadwayChain"/>), taken once whole and once as two halves. Richardson's
/// extrapolation, 2·halves − whole, is of second order, and the difference between the two sets the next step's length.
/// </remarks>
internal sealed class FokkerPlanckSimulation : ISimulation
{
    /// <summary>How far one whole step and two halves may differ, in the norm Σ(1 + x²)·|Δ share|.</summary>
    private const double Tolerance = 3e-5;

    /// <summary>The work of one slice, in nodes stepped: a few milliseconds.</summary>
    private const int NodesInSlice = 100_000;

    private const double FirstStep = 1e-6;

    // The next step aims a little under the tolerance, and is from 0.1 to 4 times as long as the last.
    private const double SafetyFactor = 0.9;
    private const double LeastGrowth = 0.1;
    private const double MostGrowth = 4;

    /// <summary>The cap on the pull and on a step's length, which keeps their products finite.</summary>
    private const double Huge = 1e100;

    private readonly Scenario scenario;
    private readonly HeadwayGrid grid;
    private readonly HeadwayChain chain;

    // The share of vehicles at each node: now, after one whole trial step, and after its two halves.
    private readonly double[] shares;
    private readonly double[] whole;
    private readonly double[] halves;

    // In the time τ.
    private double now;
    private double nextStep = FirstStep;

    public FokkerPlanckSimulation(Scenario scenario)
    {
        this.scenario = scenario;
        grid = HeadwayGrid.For(scenario);
        chain = new(grid.Nodes);
        var start = scenario.Headways;
        DesiredHeadway = scenario.DesiredHeadwayAt(scenario.Density);
        InitialMean = start.Mean(scenario.Density, scenario);
        double halfWidth = start.Max > start.Min ? (start.Max - start.Min) / (start.Max + start.Min) : 0;
        shares = grid.Uniform(halfWidth);
        if (start.Equilibrium)
        {
            // One endless step lands on the grid's own equilibrium.
            chain.Step(shares, shares, pull: 1 + scenario.P, duration: 1e30);
        }

        whole = new double[shares.Length];
        halves = new double[shares.Length];
    }

    private double DesiredHeadway { get; }

    private double InitialMean { get; }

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

    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteDouble(now);
        writer.WriteDouble(nextStep);
        writer.WriteDoubles(shares);
        return writer.ToArray();
    }

    public void Restore(ReadOnlySpan<double> state)
    {
        var reader = new CheckpointReader(state);
        now = reader.ReadDouble();
        nextStep = reader.ReadDouble();
        reader.ReadInto(shares);
    }

    /// <summary>h at a time τ.</summary>
    private double MeanHeadway(double time) =>
        PortableMath.Relax(InitialMean, DesiredHeadway, scenario.P * scenario.Mu * time);

    /// <summary>k at a time τ. It is capped, since the mean headway may start from 0.</summary>
    private double Pull(double time)
    {
        double desiredOverMean = DesiredHeadway > 0 ? Math.Min(DesiredHeadway / MeanHeadway(time), Huge) : 0;
        return 1 + scenario.P + (scenario.P * scenario.Mu * (desiredOverMean - 1));
    }

    /// <summary>Tries a step toward the end, keeps it if its error is tolerable, and sizes the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TryStep(double end)
    {
        bool lands = nextStep >= end - now;
        double step = lands ? end - now : nextStep;
        double pull = Pull(now + step);
        chain.Step(shares, whole, pull, step);
        chain.Step(shares, halves, Pull(now + (step / 2)), step / 2);
        chain.Step(halves, halves, pull, step / 2);

        double[] nodes = grid.Nodes;
        double error = 0;
        double total = 0;
        for (int i = 0; i < nodes.Length; i++)
        {
            error += (1 + (nodes[i] * nodes[i])) * Math.Abs(halves[i] - whole[i]);

            // Extrapolation can dip just below 0 ahead of a front. The shares are scaled back to 1 below.
            whole[i] = Math.Max(0, (2 * halves[i]) - whole[i]);
            total += whole[i];
        }

        if (double.IsNaN(error))
        {
            throw new ArithmeticException(
                "The headways span more than floating point can hold. Start them nearer to s_d.");
        }

        double growth = Math.Clamp(SafetyFactor * Math.Sqrt(Tolerance / error), LeastGrowth, MostGrowth);
        nextStep = Math.Min(Huge, step * growth);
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
