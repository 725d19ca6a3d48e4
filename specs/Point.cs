using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>One point of a sweep's grid.</summary>
/// <param name="Index">Its place in grid order, from 0.</param>
/// <param name="Scenario">Its resolved inputs.</param>
/// <param name="Values">Its resolved values as the tables show them, by <see cref="Parameter.Index"/>.</param>
public sealed record Point(int Index, Scenario Scenario, AxisValue[] Values)
{
    public AxisValue this[Parameter axis] => Values[axis.Index];
}

/// <summary>A number, a word such as <c>look-ahead</c>, or neither where a solver does not use the axis.</summary>
public readonly record struct AxisValue(double? Number = null, string? Word = null)
{
    public static AxisValue Of(Parameter axis, double value) =>
        axis.Words is { } words ? new(Word: words[(int)value]) : new(Number: value);
}
