using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>What each axis takes. A word is held as its index, so that every axis is a list of numbers.</summary>
public static class Axes
{
    public const int Count = (int)Axis.Closure + 1;

    public static readonly Axis[] All = [.. Enumerable.Range(0, Count).Select(axis => (Axis)axis)];

    private static readonly Rule[] Rules = [.. All.Select(RuleOf)];

    public static string Key(this Axis axis) => Columns.Axes[(int)axis];

    /// <summary>The axis in a set of axes held as bits.</summary>
    public static int Bit(this Axis axis) => 1 << (int)axis;

    /// <summary>The input of a solver that the axis sets directly, if any.</summary>
    public static Inputs Input(this Axis axis) => Rules[(int)axis].Input;

    public static Quantity? Numbers(this Axis axis) => Rules[(int)axis].Numbers;

    public static Vocabulary? Words(this Axis axis) => Rules[(int)axis].Words;

    /// <summary>Null for rho, and for what follows from epsilon.</summary>
    public static Series? Default(this Axis axis) => Rules[(int)axis].Default is { } value ? new(default, [value]) : null;

    public static bool FollowsEpsilon(this Axis axis) => axis is >= Axis.A and <= Axis.Knudsen;

    public static AxisValue Show(this Axis axis, double value) =>
        axis.Words() is { } words ? new(Word: words.Names[(int)value]) : new(value);

    private static Rule RuleOf(Axis axis) => axis switch
    {
        Axis.Solver => new(Inputs.None, Vocabulary.SolverNames.IndexOf("kinetic"), Words: Vocabulary.SolverNames),
        Axis.P => new(Inputs.P, 0, new(axis.Key(), 0, 1)),
        Axis.Mu => new(Inputs.Mu, 1, new(axis.Key(), 0, 1)),
        Axis.Epsilon => new(Inputs.None, 0.01, Quantity.Positive(axis.Key())),
        Axis.A => new(Inputs.A, null, Quantity.Positive(axis.Key())),
        Axis.Nu => new(Inputs.Nu, null, Quantity.Positive(axis.Key())),
        Axis.Sigma2 => new(Inputs.Sigma2, null, Quantity.Positive(axis.Key()) with { OrZero = true }),
        Axis.Knudsen => new(Inputs.Knudsen, null, Quantity.Positive(axis.Key()) with { OrZero = true }),
        Axis.Rho => new(Inputs.Density, null, new(axis.Key(), Limits.SmallestDensity, 1)),
        Axis.Particles => new(Inputs.Particles, 100_000, Quantity.Count(axis.Key(), 1, Limits.Particles)),
        Axis.Cells => new(Inputs.Road, 50, Quantity.Count(axis.Key(), 1, Limits.Cells)),
        Axis.Scheme => new(Inputs.Scheme, (int)Scheme.Local, Words: Vocabulary.Schemes),
        _ => new(Inputs.Closure, (int)Closure.Paper, Words: Vocabulary.Closures),
    };

    private sealed record Rule(Inputs Input, double? Default, Quantity? Numbers = null, Vocabulary? Words = null);
}
