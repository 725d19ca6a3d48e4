using MathNet.Numerics.RootFinding;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The stationary law of the headway with mean h, under either closure. The paper's is inverse-gamma, with shape 3+2p and
/// scale 2(1+p)·h. The finite-a one keeps 1/(a+s) unexpanded. With g = p/(ν+1), w = 1 − g and V̄ its own mean speed:
/// <code>f(s) ∝ s^(−2 − 2g/σ²) · ((a+s)/s)^(2w/(a²σ²)) · exp(−2(w·V̄/a + g·h)/(σ²·s))</code>
/// </summary>
public sealed class EquilibriumLaw : IHeadwayLaw
{
    // Null where every vehicle has the mean headway: in a jam, or with no noise.
    private readonly HeadwayShape? shape;
    private readonly double a;

    private EquilibriumLaw(HeadwayShape? shape, double a, double mean, double variance)
    {
        (this.shape, this.a) = (shape, a);
        Moments = new(1, mean, variance, shape?.MeanSpeed ?? TrafficLaws.Speed(mean, a), shape?.SpeedVariance ?? 0);
    }

    public Moments Moments { get; }

    /// <summary>The equilibrium of a scenario with no road. Where pμ = 0 the mean headway is conserved, and stands in for s_d.</summary>
    public static EquilibriumLaw For(Scenario scenario) =>
        For(scenario, scenario.P * scenario.Mu > 0 ? TrafficLaws.DesiredHeadway(scenario.Density) : scenario.Headways.Mean(scenario.Density));

    /// <summary>The equilibrium with this mean headway, under the scenario's closure. Ask <see cref="WhyNone"/> first.</summary>
    public static EquilibriumLaw For(Scenario scenario, double meanHeadway) =>
        scenario.Closure == Closure.Paper ? Paper(scenario.P, scenario.A, meanHeadway) : FiniteA(scenario, meanHeadway);

    public static EquilibriumLaw Paper(double p, double a, double meanHeadway) =>
        new(meanHeadway > 0 ? new(3 + (2 * p), 2 * (1 + p) * meanHeadway, 0, a) : null, a, meanHeadway,
            meanHeadway * meanHeadway / (1 + (2 * p)));

    /// <summary>What a closure reads beyond p and a.</summary>
    internal static Parameter[] ReadsUnder(Closure closure) =>
        closure == Closure.FiniteA ? [Parameter.Closure, Parameter.Nu, Parameter.Sigma2] : [Parameter.Closure];

    /// <summary>Why the scenario's closure has no equilibrium, or null.</summary>
    public static string? WhyNone(Scenario scenario) => scenario is { Closure: Closure.FiniteA, P: 0, Sigma2: > 0 }
        ? "No equilibrium exists at p = 0 with closure finite-a: without control the mean headway escapes into the tail, "
            + "and the mean speed keeps falling. Use p above 0, or closure: paper."
        : null;

    /// <summary>The probability density of the headway s. It is 0 everywhere for a law with no spread.</summary>
    public double HeadwayDensity(double headway) => headway > 0 ? shape?.Density(headway) ?? 0 : 0;

    /// <summary>The probability density of the speed v = s/(a+s).</summary>
    public double SpeedDensity(double speed) =>
        speed is > 0 and < 1 ? HeadwayDensity(HeadwayLaws.HeadwayAt(speed, a)) * a / ((1 - speed) * (1 - speed)) : 0;

    /// <summary>The probability density of the time headway τ = a+s.</summary>
    public double TimeHeadwayDensity(double timeHeadway) => HeadwayDensity(timeHeadway - a);

    public double Between(double from, double to) =>
        shape?.Between(from, to) ?? (from <= Moments.MeanHeadway && Moments.MeanHeadway < to ? 1 : 0);

    private static EquilibriumLaw FiniteA(Scenario scenario, double mean)
    {
        double a = scenario.A, noise = scenario.Sigma2, gain = scenario.P / (scenario.Nu + 1), rest = 1 - gain;

        // Noise this weak spreads the headways by less than rounding does.
        if (mean == 0 || noise <= 1e-24 * (gain + (rest / ((a + mean) * (a + mean)))))
        {
            return new(null, a, mean, 0);
        }

        // The speed is concave in the headway, so V̄ is a share in (0, 1] of the speed at the mean headway.
        double top = TrafficLaws.Speed(mean, a);
        HeadwayShape Given(double share) =>
            new(1 + (2 * gain / noise), 2 * ((rest * share * top / a) + (gain * mean)) / noise, 2 * rest / (a * a * noise), a);

        // Where rounding hides the sign at 1 there is no bracket, and the root is 1.
        Brent.TryFindRoot(share => (Given(share).MeanSpeed / top) - share, 0, 1, 1e-14, 100, out double root);
        var shape = Given(root is > 0 and < 1 ? root : 1);
        return new(shape, a, mean, shape.HeadwayVariance);
    }
}
