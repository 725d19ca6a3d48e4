using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// How many replicates a point gets: <paramref name="Min"/>, or with a precision as many as it needs, up to
/// <paramref name="Max"/>.
/// </summary>
public sealed record Replicates(int Min, int Max, Precision? Precision = null);

/// <summary>The wanted 95% half-width of a statistic or an effect, relative to its value.</summary>
public sealed record Precision(string Column, double RelativeError)
{
    /// <summary>The effect that it is on, or null if it is on a statistic.</summary>
    public Effect? Effect { get; } = Effect.Named(Column);

    /// <summary>The statistic that it is on, or whose effect it is on.</summary>
    public Statistic Statistic => Effect?.Statistic ?? Statistic.Named(Column)!;
}
