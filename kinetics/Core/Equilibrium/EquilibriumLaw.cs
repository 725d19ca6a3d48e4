using MathNet.Numerics.RootFinding;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The stationary law of the headway with mean h, under either closure. The paper's, the steady state of its
/// Fokker–Planck equation, is inverse-gamma, with shape 3+2p and scale 2(1+p)·h. The finite-a one keeps 1/(a+s)
/// unexpanded. With g = p/(ν+1), w = 1 − g and V̄ its own mean speed:
/// <code>f(s) ∝ s^(−2 − 2g/σ²) · ((a+s)/s)^(2w/(a²σ²)) · exp(−2(w·V̄/a + g·h)/(σ²·s))</code>
/// </summary>
public sealed class EquilibriumLaw : IHeadwayLaw
{
    // Null where every vehicle has the mean headway: in a jam, or with no noise.
    private readonly HeadwayShape? shape;
    private readonly double a;

    private EquilibriumLaw(HeadwayShape? shape, double a, double mean, double variance)
    {
        this.shape = shape;
        this.a = a;
        Moments = shape is null
            ? new(1, mean, variance, TrafficLaws.Speed(mean, a), 0)
            : new(1, mean, variance, shape.MeanSpeed, shape.SpeedVariance);
    }

    public Moments Moments { get; }

    /// <summary>The equilibrium of a scenario with no road.</summary>
    public static EquilibriumLaw For(Scenario scenario)
    {
        // Where pμ = 0 nothing steers toward s_d, and the initial mean headway is conserved.
        double meanHeadway = scenario.P * scenario.Mu > 0
            ? scenario.DesiredHeadwayAt(scenario.Density)
            : scenario.Headways.Mean(scenario.Density, scenario);
        return For(scenario, meanHeadway);
    }

    /// <summary>The equilibrium of the scenario's closure with this mean. Ask <see cref="WhyNone"/> first.</summary>
    public static EquilibriumLaw For(Scenario scenario, double meanHeadway) =>
        scenario.Closure == Closure.Paper ? Paper(scenario.P, scenario.A, meanHeadway) : FiniteA(scenario, meanHeadway);

    /// <summary>The paper's inverse-gamma equilibrium, whose variance is h²/(1+2p).</summary>
    public static EquilibriumLaw Paper(double p, double a, double meanHeadway)
    {
        var shape = meanHeadway > 0
            ? new HeadwayShape(alpha: 3 + (2 * p), beta: 2 * (1 + p) * meanHeadway, gamma: 0, a)
            : null;
        return new(shape, a, meanHeadway, variance: meanHeadway * meanHeadway / (1 + (2 * p)));
    }

    /// <summary>What a closure reads beyond p and a.</summary>
    internal static Parameter[] ReadsUnder(Closure closure) =>
        closure == Closure.FiniteA ? [Parameter.Closure, Parameter.Nu, Parameter.Sigma2] : [Parameter.Closure];

    /// <summary>Why the scenario's closure has no equilibrium, or null.</summary>
    public static string? WhyNone(Scenario scenario) => scenario is { Closure: Closure.FiniteA, P: 0, Sigma2: > 0 }
        ? "No equilibrium exists at p = 0 with closure finite-a: without control the mean headway escapes into "
            + "the tail, and the mean speed keeps falling. Use p above 0, or closure: paper."
        : null;

    /// <summary>The probability density of the headway s. It is 0 everywhere for a law with no spread.</summary>
    public double HeadwayDensity(double headway) => headway > 0 && shape is not null ? shape.Density(headway) : 0;

    /// <summary>The probability density of the speed v: that of its headway, times ds/dv = a/(1−v)².</summary>
    public double SpeedDensity(double speed) =>
        speed is > 0 and < 1 ? HeadwayDensity(TrafficLaws.Headway(speed, a)) * a / ((1 - speed) * (1 - speed)) : 0;

    /// <summary>The probability density of the time headway τ = a+s.</summary>
    public double TimeHeadwayDensity(double timeHeadway) => HeadwayDensity(timeHeadway - a);

    public double Between(double from, double to)
    {
        if (shape is not null)
        {
            return shape.Between(from, to);
        }

        return from <= Moments.MeanHeadway && Moments.MeanHeadway < to ? 1 : 0;
    }

    /// <summary>The law depends on its own mean speed V̄, so V̄ is found as a fixed point, by Brent's method.</summary>
    private static EquilibriumLaw FiniteA(Scenario scenario, double mean)
    {
        double a = scenario.A;
        double sigma2 = scenario.Sigma2;
        double gain = scenario.P / (scenario.Nu + 1); // g
        double rest = 1 - gain; // w

        // Noise this weak spreads the headways by less than rounding does.
        if (mean == 0 || sigma2 <= 1e-24 * (gain + (rest / ((a + mean) * (a + mean)))))
        {
            return new(shape: null, a, mean, variance: 0);
        }

        // The speed is concave in the headway, so V̄ is a share in (0, 1] of the speed at the mean headway.
        double speedAtMean = TrafficLaws.Speed(mean, a);
        HeadwayShape ShapeGiven(double share) => new(
            alpha: 1 + (2 * gain / sigma2),
            beta: 2 * ((rest * share * speedAtMean / a) + (gain * mean)) / sigma2,
            gamma: 2 * rest / (a * a * sigma2),
            a);
        double Mismatch(double share) => (ShapeGiven(share).MeanSpeed / speedAtMean) - share;

        // Where rounding hides the sign at 1 there is no bracket, and the root is 1.
        Brent.TryFindRoot(Mismatch, 0, 1, accuracy: 1e-14, maxIterations: 100, out double root);
        var shape = ShapeGiven(root is > 0 and < 1 ? root : 1);
        return new(shape, a, mean, shape.HeadwayVariance);
    }
}
