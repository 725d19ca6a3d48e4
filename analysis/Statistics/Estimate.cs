namespace FtlOrleans.Analysis;

/// <summary>A mean with its standard error. Either is NaN where it is undefined.</summary>
/// <param name="Mean">The mean over replicates.</param>
/// <param name="Error">Its standard error: NaN from one stochastic replicate, 0 from a deterministic solver.</param>
/// <param name="Count">The replicates behind the error, which set the width of its interval.</param>
public readonly record struct Estimate(double Mean, double Error, int Count)
{
    public static Estimate Undefined => new(double.NaN, double.NaN, 0);

    public bool IsDefined => !double.IsNaN(Mean);

    /// <summary>Half the width of the 95% interval of the noise alone, from Student's t.</summary>
    public double HalfWidth => Error == 0 ? 0 : Student.Quantile(Count - 1) * Error;

    /// <summary>How far the mesh may have put the mean off, or null where that has not been estimated.</summary>
    public MeshError? Mesh { get; init; }

    /// <summary>Half the width of the interval that is shown: the noise's, plus the mesh's error if known.</summary>
    public double WholeError => HalfWidth + (Mesh?.Bound ?? 0);

    /// <summary>Whether the half-width is at most this share of the mean. An undefined estimate passes.</summary>
    public bool IsWithin(double relativeError) => !IsDefined || HalfWidth <= relativeError * Math.Abs(Mean);
}
