using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>One point of a sweep's grid.</summary>
/// <param name="Index">Its place in grid order, from 0.</param>
/// <param name="Scenario">Its resolved inputs.</param>
/// <param name="Values">Its resolved value on each <see cref="Axis"/>, as the tables show it.</param>
public sealed record Point(int Index, Scenario Scenario, AxisValue[] Values)
{
    public AxisValue this[Axis axis] => Values[(int)axis];
}

/// <summary>The keys that can be swept, in the order of the grid (the last varies fastest) and of the tables' columns.</summary>
public enum Axis
{
    Solver,
    P,
    Mu,
    Epsilon,
    A,
    Nu,
    Sigma2,
    Knudsen,
    Rho,
    Particles,
    Cells,
    Scheme,
    Closure,
}

/// <summary>A number, a word such as <c>look-ahead</c>, or neither where the point's solver does not use the axis.</summary>
public readonly record struct AxisValue(double? Number = null, string? Word = null);

/// <summary>
/// How many replicates a point gets: <paramref name="Min"/>, or with a precision as many up to <paramref name="Max"/> as it needs.
/// </summary>
public sealed record Replicates(int Min, int Max, Precision? Precision = null);

/// <summary>The wanted 95% half-width of a column of the summary, such as <c>speed_variance</c>, relative to its value.</summary>
public sealed record Precision(string Column, double RelativeError);
