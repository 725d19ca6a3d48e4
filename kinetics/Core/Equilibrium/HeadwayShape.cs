using MathNet.Numerics.Integration;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The form that both closures' equilibria have, and its integrals:
/// <code>f(s) ∝ s^(−1−α) · e^(−β/s) · (1 + a/s)^γ</code>
/// In the offset δ = ln(s/mode) it is one smooth hump at every density of traffic. On such a hump the trapezoidal rule
/// converges exponentially (Trefethen and Weideman, SIAM Review 56, 2014), so that gives the moments. Shares between
/// two headways are Gauss–Legendre sums.
/// </summary>
internal sealed class HeadwayShape
{
    /// <summary>Past this curvature the exponent cancels badly, and the hump is Gaussian to nine digits.</summary>
    private const double GaussianCurvature = 1e9;

    /// <summary>A term this small, relative to its sum, is lost in rounding.</summary>
    private const double Negligible = 1e-16;

    private const int GaussLegendreOrder = 5;

    private readonly double alpha;
    private readonly double gamma;
    private readonly double a;

    /// <summary>The headway at the hump's peak.</summary>
    private readonly double mode;

    /// <summary>Minus the second derivative of the hump's logarithm at its peak.</summary>
    private readonly double curvature;

    // The nodes of the trapezoidal rule, in δ.
    private readonly double step;
    private readonly double firstOffset;
    private readonly double lastOffset;

    /// <summary>The area under the hump, which scales it to a density.</summary>
    private readonly double area;

    public HeadwayShape(double alpha, double beta, double gamma, double a)
    {
        this.alpha = alpha;
        this.gamma = gamma;
        this.a = a;
        mode = Mode(alpha, beta, gamma, a);
        double slack = Slack;
        curvature = alpha + (gamma * slack * slack);
        step = Math.Min(0.25, 0.45 / Math.Sqrt(curvature));

        // The node at the peak has weight 1 and no gaps.
        var sums = new NodeSums { Weight = 1 };
        firstOffset = AddNodes(ref sums, -step);
        lastOffset = AddNodes(ref sums, step);
        area = sums.Weight * step;

        double meanSpeedGap = sums.SpeedGaps / sums.Weight;
        MeanSpeed = TrafficLaws.Speed(mode, a) + meanSpeedGap;
        SpeedVariance = (sums.SquaredSpeedGaps / sums.Weight) - (meanSpeedGap * meanSpeedGap);

        // Past the last node the terms of the headway's variance are a geometric series, which converges for α > 2.
        double fall = PortableMath.Decay((alpha - 2) * step);
        double tail = alpha > 2 + 1e-9 ? sums.LastSquaredHeadwayGap * fall / (1 - fall) : double.NaN;
        double squaredHeadwayGaps = sums.SquaredHeadwayGaps + tail;
        HeadwayVariance = (squaredHeadwayGaps - (sums.HeadwayGaps * sums.HeadwayGaps / sums.Weight)) / sums.Weight;
    }

    public double MeanSpeed { get; }

    public double SpeedVariance { get; }

    /// <summary>NaN where it is infinite.</summary>
    public double HeadwayVariance { get; }

    /// <summary>a/(a+s) at the mode: how far the speed there is below 1.</summary>
    private double Slack => a / (a + mode);

    public double Density(double headway)
    {
        double offset = Offset(headway);
        return offset > firstOffset && offset < lastOffset ? Height(offset, mode / headway) / (area * headway) : 0;
    }

    /// <summary>The share of vehicles with a headway between two values.</summary>
    public double Between(double from, double to)
    {
        double start = Offset(from);
        double width = Offset(to) - start;
        int panels = (int)Math.Ceiling(width / (2 * step));
        Func<double, double> height = offset => Height(offset, PortableMath.Exp(-offset));
        double sum = 0;
        for (int i = 0; i < panels; i++)
        {
            double panelStart = start + (width * i / panels);
            double panelEnd = start + (width * (i + 1) / panels);
            sum += GaussLegendreRule.Integrate(height, panelStart, panelEnd, GaussLegendreOrder);
        }

        return sum / area;
    }

    /// <summary>The positive root of α·s² + (αa + γa − β)·s − βa, in whichever form does not cancel.</summary>
    private static double Mode(double alpha, double beta, double gamma, double a)
    {
        double linear = ((alpha + gamma) * a) - beta;
        double root = Math.Sqrt((linear * linear) + (4 * alpha * beta * a));
        return linear > 0 ? 2 * beta * a / (linear + root) : (root - linear) / (2 * alpha);
    }

    /// <summary>Adds the nodes on one side of the peak until they stop counting, and returns the last offset.</summary>
    private double AddNodes(ref NodeSums sums, double stride)
    {
        double slack = Slack;
        double offset = 0;
        bool stillCounts;
        do
        {
            offset += stride;
            double modeOverHeadway = PortableMath.Exp(-offset);
            double weight = Height(offset, modeOverHeadway);
            double headwayGap = mode * ((1 / modeOverHeadway) - 1);

            // v(s) − v(mode), in a form that does not cancel.
            double speedGap = slack * headwayGap / (a + mode + headwayGap);
            double squaredSpeedGap = weight * speedGap * speedGap;
            sums.Weight += weight;
            sums.HeadwayGaps += weight * headwayGap;
            sums.SpeedGaps += weight * speedGap;
            sums.SquaredSpeedGaps += squaredSpeedGap;
            sums.LastSquaredHeadwayGap = weight * headwayGap * headwayGap;
            sums.SquaredHeadwayGaps += sums.LastSquaredHeadwayGap;
            stillCounts = weight > Negligible || squaredSpeedGap > Negligible * sums.SquaredSpeedGaps;
        }
        while (stillCounts);

        return offset;
    }

    /// <summary>δ, kept to where the hump is above rounding.</summary>
    private double Offset(double headway)
    {
        double ratio = headway / mode;
        return ratio switch
        {
            < 1e-300 => firstOffset,
            > 1e300 => lastOffset,
            _ => Math.Clamp(PortableMath.Log(ratio), firstOffset, lastOffset),
        };
    }

    /// <summary>The height of the hump, 1 at its peak, given δ and e^(−δ).</summary>
    private double Height(double offset, double modeOverHeadway)
    {
        if (curvature > GaussianCurvature)
        {
            return PortableMath.Decay(curvature * offset * offset / 2);
        }

        // At the mode β/s = α + γa/(a+s). With that, the huge terms of the exponent cancel on paper, not in rounding.
        double alphaPart = alpha * (offset + modeOverHeadway - 1);
        double gammaPart = gamma == 0 ? 0 : gamma * GammaTerm(modeOverHeadway);
        return PortableMath.Decay(alphaPart + gammaPart);
    }

    /// <summary>x − ln(1+x), where 1+x is (1 + a/s) over its value at the mode. A small x takes the series.</summary>
    private double GammaTerm(double modeOverHeadway)
    {
        double x = a * (modeOverHeadway - 1) / (mode + a);
        return Math.Abs(x) < 1e-3
            ? x * x * (0.5 - (x * ((1.0 / 3) - (x * (0.25 - (x / 5))))))
            : x - PortableMath.Log((mode + (a * modeOverHeadway)) / (mode + a));
    }

    /// <summary>Weighted sums over the nodes, of gaps from the mode, so a speed near 1 keeps its variance.</summary>
    private struct NodeSums
    {
        public double Weight;
        public double HeadwayGaps;
        public double SquaredHeadwayGaps;
        public double SpeedGaps;
        public double SquaredSpeedGaps;

        /// <summary>The latest term of <see cref="SquaredHeadwayGaps"/>.</summary>
        public double LastSquaredHeadwayGap;
    }
}
