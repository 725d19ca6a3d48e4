using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>An axis that has a distribution in place of values.</summary>
/// <param name="Axis">The parameter.</param>
/// <param name="Distribution">What it is drawn from.</param>
/// <param name="Min">Where the spec cuts a normal distribution from below, if it does.</param>
/// <param name="Max">The same from above.</param>
public sealed record UncertainInput(Parameter Axis, InputDistribution Distribution, double? Min, double? Max)
{
    /// <summary>The key of its shape in a spec.</summary>
    public string ShapeName => Vocabulary.Shapes.Names[(int)Distribution.Shape];

    /// <summary>Such as <c>uniform from 0.1 to 0.6</c>.</summary>
    public override string ToString()
    {
        string ends = $"from {Distribution.Low:G6} to {Distribution.High:G6}".Replace('E', 'e');
        var (mean, deviation) = Distribution.Numbers;
        return Distribution.Shape switch
        {
            DistributionShape.Normal =>
                $"normal with mean {TypedNumber.Show(mean)} and sd {TypedNumber.Show(deviation)}, {ends}",
            DistributionShape.LogUniform => $"log-uniform {ends}",
            _ => $"uniform {ends}",
        };
    }
}
