namespace FtlOrleans.Analysis;

/// <summary>How one statistic or effect, at one time, varies with the uncertain inputs and the noise.</summary>
/// <param name="Samples">How many samples have a value at all their points. No other is used.</param>
/// <param name="Mean">Its mean over the inputs.</param>
/// <param name="Deviation">Its standard deviation.</param>
/// <param name="Quantiles">Its 5%, 50% and 95% points.</param>
/// <param name="Indices">One for each factor. Empty if it has no value, or does not vary.</param>
public sealed record OutcomeSpread(
    int Samples,
    Estimate Mean,
    double Deviation,
    (double Low, double Median, double High) Quantiles,
    SobolIndices[] Indices)
{
    public static OutcomeSpread Undefined { get; } =
        new(Samples: 0, Estimate.Undefined, double.NaN, (double.NaN, double.NaN, double.NaN), []);

    /// <summary>The mean of the points' mesh errors, which bounds that of the mean. NaN if one is unknown.</summary>
    public double MeshError { get; init; } = double.NaN;
}

/// <summary>The shares of an outcome's variance that are due to one factor.</summary>
/// <param name="FirstOrder">What it explains alone, and so what knowing it would remove on average.</param>
/// <param name="Total">That, and what it explains together with other factors.</param>
public readonly record struct SobolIndices(Estimate FirstOrder, Estimate Total)
{
    public static SobolIndices Undefined => new(Estimate.Undefined, Estimate.Undefined);

    public static SobolIndices Exactly(double share) => new(new(share, 0, 1), new(share, 0, 1));
}
