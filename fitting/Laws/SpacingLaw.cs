using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FtlOrleans.Fitting;

/// <summary>A law of positive spacings with two parameters.</summary>
public abstract record SpacingLaw(string Name)
{
    public abstract (string Name, double Value)[] Parameters { get; }

    public abstract double Density(double spacing);

    public abstract double Cumulative(double spacing);

    /// <summary>
    /// The spacing below which a share of the vehicles lies, sought in logarithms so that the unit plays no part.
    /// </summary>
    public double Quantile(double share)
    {
        // MathNet's root finders give up on a narrow law, whose distribution function is steep and noisy in its last
        // digits.
        double log = 0;
        for (double step = 200; step > 1e-12; step /= 2)
        {
            log += Cumulative(Math.Exp(log)) < share ? step : -step;
        }

        return Math.Exp(log);
    }
}

/// <summary>f(s) ∝ s^(−shape−1)·exp(−scale/s): the paper's equilibrium, whose shape is 3 + 2p.</summary>
public sealed record InverseGammaLaw(double Shape, double Scale) : SpacingLaw("inverse gamma")
{
    public override (string Name, double Value)[] Parameters => [("shape", Shape), ("scale", Scale)];

    /// <summary>The penetration rate p that gives this shape, if there is one in [0, 1].</summary>
    public double? ImpliedPenetration => Shape is >= 3 and <= 5 ? (Shape - 3) / 2 : null;

    public override double Density(double spacing) =>
        Math.Exp(Gamma.PDFLn(Shape, 1, Scale / spacing)) * Scale / spacing / spacing;

    public override double Cumulative(double spacing) =>
        1 - SpecialFunctions.GammaLowerRegularized(Shape, Scale / spacing);
}

/// <summary>ln s is normal, with mean μ and standard deviation σ.</summary>
internal sealed record LogNormalLaw(double Mu, double Sigma) : SpacingLaw("log-normal")
{
    public override (string Name, double Value)[] Parameters => [("mu", Mu), ("sigma", Sigma)];

    public override double Density(double spacing) => LogNormal.PDF(Mu, Sigma, spacing);

    public override double Cumulative(double spacing) => LogNormal.CDF(Mu, Sigma, spacing);
}

/// <summary>f(s) ∝ s^(shape−1)·exp(−s/scale).</summary>
internal sealed record GammaLaw(double Shape, double Scale) : SpacingLaw("gamma")
{
    public override (string Name, double Value)[] Parameters => [("shape", Shape), ("scale", Scale)];

    public override double Density(double spacing) =>
        Math.Exp(Gamma.PDFLn(Shape, 1, spacing / Scale)) / Scale;

    public override double Cumulative(double spacing) =>
        SpecialFunctions.GammaLowerRegularized(Shape, spacing / Scale);
}
