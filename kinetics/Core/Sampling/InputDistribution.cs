namespace FtlOrleans.Kinetics.Core;

/// <summary>The forms of an <see cref="InputDistribution"/>.</summary>
public enum DistributionShape
{
    Uniform,
    LogUniform,
    Normal,
}

/// <summary>What is known of an uncertain input. Its quantiles have the same bits on every platform.</summary>
public sealed class InputDistribution
{
    /// <summary>A normal distribution ends this many standard deviations out, so that it can be checked.</summary>
    public const double NormalReach = 5;

    private const double RootOfTwoPi = 2.5066282746310002;

    /// <summary>The ends, on the scale on which the distribution is uniform.</summary>
    private readonly double from;
    private readonly double to;

    /// <param name="shape">Its form.</param>
    /// <param name="numbers">Its ends, or a normal one's mean and standard deviation.</param>
    /// <param name="cut">What it may not leave. This must hold a normal one's mean.</param>
    public InputDistribution(DistributionShape shape, (double First, double Second) numbers, ValueRange cut)
    {
        Shape = shape;
        Numbers = numbers;
        var (first, second) = numbers;
        bool isNormal = shape == DistributionShape.Normal;
        Low = Math.Max(cut.Min, isNormal ? first - (NormalReach * second) : first);
        High = Math.Min(cut.Max, isNormal ? first + (NormalReach * second) : second);
        from = Straighten(Low);
        to = Straighten(High);
    }

    public DistributionShape Shape { get; }

    public (double First, double Second) Numbers { get; }

    /// <summary>The least value that it reaches.</summary>
    public double Low { get; }

    public double High { get; }

    /// <summary>The value below which this share of the distribution lies.</summary>
    public double Quantile(double share)
    {
        double straight = from + (share * (to - from));
        double value = Shape switch
        {
            DistributionShape.LogUniform => PortableMath.Exp(straight),
            DistributionShape.Normal => Numbers.First + (Numbers.Second * NormalWithMass(straight)),
            _ => straight,
        };
        return Math.Clamp(value, Low, High);
    }

    private static double NormalDensity(double z) => PortableMath.Exp(-z * z / 2) / RootOfTwoPi;

    /// <summary>Φ(z) − ½ = φ(z)·(z + z³/3 + z⁵/(3·5) + …), whose terms all have one sign.</summary>
    private static double NormalMassUpTo(double z)
    {
        double sum = 0;
        double term = z;
        for (int odd = 3; sum + term != sum; odd += 2)
        {
            sum += term;
            term *= z * z / odd;
        }

        return NormalDensity(z) * sum;
    }

    /// <summary>The inverse of that, by Newton's method. From 0 it never overshoots, since Φ bends toward ½.</summary>
    private static double NormalWithMass(double mass)
    {
        double z = 0;
        double step;
        do
        {
            step = (mass - NormalMassUpTo(z)) / NormalDensity(z);
            z += step;
        }
        while (Math.Abs(step) > 1e-6);

        return z;
    }

    private double Straighten(double value) => Shape switch
    {
        DistributionShape.LogUniform => PortableMath.Log(value),
        DistributionShape.Normal => NormalMassUpTo((value - Numbers.First) / Numbers.Second),
        _ => value,
    };
}
