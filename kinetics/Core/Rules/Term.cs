namespace FtlOrleans.Kinetics.Core;

/// <summary>One line of a <see cref="Formula"/>: a leaf, or an operation on the values of earlier lines.</summary>
/// <param name="Operation">What it computes.</param>
/// <param name="First">The line of its first operand. For a parameter, the <see cref="Parameter.Index"/>.</param>
/// <param name="Second">The line of its second operand.</param>
/// <param name="Third">The line of its third operand.</param>
/// <param name="Number">The value of a number.</param>
public readonly record struct Term(
    Operation Operation, int First = 0, int Second = 0, int Third = 0, double Number = 0)
{
    /// <summary>The lines that it reads, in order.</summary>
    internal int[] Operands => Operation switch
    {
        < Operation.Negate => [],
        < Operation.Add => [First],
        < Operation.If => [First, Second],
        _ => [First, Second, Third],
    };

    internal static Term Of(Operation operation, ReadOnlySpan<int> operands) => operands switch
    {
        [var first] => new(operation, first),
        [var first, var second] => new(operation, first, second),
        [var first, var second, var third] => new(operation, first, second, third),
        _ => new(operation),
    };
}

/// <summary>
/// What a <see cref="Term"/> computes. The hundreds give the number of operands. Run keys hold these numbers, so they
/// never change.
/// </summary>
public enum Operation
{
    Number = 0,
    Parameter = 1,

    /// <summary>The vehicle's headway s, or its speed v.</summary>
    State = 2,

    /// <summary>The same of its leader.</summary>
    Leader = 3,

    /// <summary>ρ.</summary>
    Density = 4,

    /// <summary>s_d.</summary>
    DesiredHeadway = 5,

    /// <summary>Θ: 1 where the vehicle is assisted, else 0.</summary>
    Theta = 6,

    /// <summary>η: uniform with mean 0 and variance σ².</summary>
    Eta = 7,

    /// <summary>u: uniform between 0 and 1, and independent of Θ and η.</summary>
    Uniform = 8,

    Negate = 100,
    Sqrt = 101,
    Exp = 102,
    Log = 103,
    Abs = 104,

    Add = 200,
    Subtract = 201,
    Multiply = 202,
    Divide = 203,
    Power = 204,

    /// <summary>NaN if either operand is, as is <see cref="Max"/>.</summary>
    Min = 205,
    Max = 206,

    /// <summary>A comparison is 1 where it holds, else 0. With a NaN, only <see cref="NotEqual"/> holds.</summary>
    Less = 207,
    LessOrEqual = 208,
    Greater = 209,
    GreaterOrEqual = 210,
    Equal = 211,
    NotEqual = 212,

    /// <summary>The third operand where the first is 0, NaN where that is NaN, and else the second.</summary>
    If = 300,
}
