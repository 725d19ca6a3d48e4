namespace FtlOrleans.Kinetics.Core;

/// <summary>The numbers that an input takes, with both ends included.</summary>
public sealed record ValueRange(double Min, double Max)
{
    // Within these magnitudes, the squares and quotients that the solvers take stay finite.
    public const double Smallest = 1e-12;
    public const double Largest = 1e12;

    public static ValueRange Share { get; } = new(0, 1);

    public static ValueRange Positive { get; } = new(Smallest, Largest);

    public static ValueRange PositiveOrZero { get; } = Positive with { OrZero = true };

    public bool IsWhole { get; init; }

    /// <summary>Whether 0 is allowed as well, below a positive <see cref="Min"/>.</summary>
    public bool OrZero { get; init; }

    public static ValueRange Count(int min, int max) => new(min, max) { IsWhole = true };

    public bool Contains(double value) => (value >= Min && value <= Max) || (OrZero && value == 0);
}
