using MathNet.Numerics.Integration;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The density f(s) ∝ s^(−1−α) · e^(−β/s) · (1 + a/s)^γ and its integrals. In the offset δ = ln(s/mode) it is one smooth
/// hump at every density of traffic, on which the trapezoidal rule converges exponentially.
/// </summary>
internal sealed class HeadwayShape
{
    /// <summary>Past this curvature the terms of the exponent cancel badly, and the hump is Gaussian to nine digits.</summary>
    private const double Narrow = 1e9;

    private readonly double alpha, gamma, a, mode, curvature, step, first, last, area;

    public HeadwayShape(double alpha, double beta, double gamma, double a)
    {
        (this.alpha, this.gamma, this.a) = (alpha, gamma, a);

        // The hump peaks at the positive root of α·s² + (αa + γa − β)·s − βa.
        double linear = ((alpha + gamma) * a) - beta, root = Math.Sqrt((linear * linear) + (4 * alpha * beta * a));
        mode = linear > 0 ? 2 * beta * a / (linear + root) : (root - linear) / (2 * alpha);
        double slack = a / (a + mode);
        curvature = alpha + (gamma * slack * slack);
        step = Math.Min(0.25, 0.45 / Math.Sqrt(curvature));

        // Sums are of gaps from the mode, so that a speed near 1 keeps its variance.
        double total = 1, headways = 0, speeds = 0, squares = 0, spread = 0, outermost = 0;
        double Walk(double stride)
        {
            for (double offset = stride; ; offset += stride)
            {
                double shrink = PortableMath.Exp(-offset), weight = Weight(offset, shrink);
                double headwayGap = mode * ((1 / shrink) - 1), speedGap = slack * headwayGap / (a + mode + headwayGap);
                double square = weight * speedGap * speedGap;
                (total, headways, speeds) = (total + weight, headways + (weight * headwayGap), speeds + (weight * speedGap));
                outermost = weight * headwayGap * headwayGap;
                (squares, spread) = (squares + square, spread + outermost);
                if (!(weight > 1e-16 || square > 1e-16 * squares))
                {
                    return offset;
                }
            }
        }

        (first, last) = (Walk(-step), Walk(step));
        area = total * step;
        double meanGap = speeds / total;
        MeanSpeed = TrafficLaws.Speed(mode, a) + meanGap;
        SpeedVariance = (squares / total) - (meanGap * meanGap);

        // Past the last node the terms of the headway's variance are a geometric series, which converges for α > 2.
        double fall = PortableFunctions.Decay((alpha - 2) * step), tail = alpha > 2 + 1e-9 ? outermost * fall / (1 - fall) : double.NaN;
        HeadwayVariance = (spread + tail - (headways * headways / total)) / total;
    }

    public double MeanSpeed { get; }

    public double SpeedVariance { get; }

    /// <summary>NaN where it is infinite.</summary>
    public double HeadwayVariance { get; }

    public double Density(double headway)
    {
        double offset = Offset(headway);
        return offset > first && offset < last ? Weight(offset, mode / headway) / (area * headway) : 0;
    }

    public double Between(double from, double to)
    {
        double start = Offset(from), width = Offset(to) - start, sum = 0;
        int panels = (int)Math.Ceiling(width / (2 * step));
        Func<double, double> weight = offset => Weight(offset, PortableMath.Exp(-offset));
        for (int i = 0; i < panels; i++)
        {
            sum += GaussLegendreRule.Integrate(weight, start + (width * i / panels), start + (width * (i + 1) / panels), 5);
        }

        return sum / area;
    }

    /// <summary>δ, kept to where the hump is above rounding.</summary>
    private double Offset(double headway) => (headway / mode) switch
    {
        < 1e-300 => first,
        > 1e300 => last,
        var ratio => Math.Clamp(PortableFunctions.Log(ratio), first, last),
    };

    /// <summary>The height of the hump, 1 at its peak, given δ and e^(−δ).</summary>
    private double Weight(double offset, double shrink)
    {
        if (curvature > Narrow)
        {
            return PortableFunctions.Decay(curvature * offset * offset / 2);
        }

        // At the mode β/s = α + γa/(a+s). With that, the huge terms of the exponent cancel on paper and not in rounding.
        return PortableFunctions.Decay((alpha * (offset + shrink - 1)) + (gamma == 0 ? 0 : gamma * Following(shrink)));
    }

    /// <summary>x − ln(1+x), where 1+x is (1 + a/s) over its value at the mode.</summary>
    private double Following(double shrink)
    {
        double x = a * (shrink - 1) / (mode + a);
        return Math.Abs(x) < 1e-3
            ? x * x * (0.5 - (x * ((1.0 / 3) - (x * (0.25 - (x / 5))))))
            : x - PortableFunctions.Log((mode + (a * shrink)) / (mode + a));
    }
}
