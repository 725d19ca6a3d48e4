using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>A numeric key of a spec, and the values that it takes.</summary>
internal sealed record Quantity(string Name, ValueRange Range)
{
    private bool StartsAtZero => Range.Min == 0 || Range.OrZero;

    public static Quantity Count(string name, int min, int max) => new(name, ValueRange.Count(min, max));

    /// <summary>A number of either sign, such as a position on the road.</summary>
    public static Quantity Signed(string name, bool isWhole = false) =>
        new(name, new ValueRange(-ValueRange.Largest, ValueRange.Largest) { IsWhole = isWhole });

    /// <summary>The node's number, or null: after an error, or where there is no node.</summary>
    public double? Read(Node? node, Problems problems)
    {
        if (node is null)
        {
            return null;
        }

        if (node is not ScalarNode scalar)
        {
            problems.Error(node.Place, $"{Name} must be one number, not {node.Shown}.");
            return null;
        }

        if (scalar.IsEmpty)
        {
            problems.Error(node.Place, $"{Name} is empty. Give it a number.");
            return null;
        }

        if (TypedNumber.Parse(scalar.Text) is not { } value)
        {
            string cause = MistypedNumber.Diagnose(scalar.Text, Range.IsWhole);
            problems.Error(node.Place, $"{Name} {node.Shown} {cause}{HowToScale(scalar)}");
            return null;
        }

        if (Objection(value, scalar) is { } objection)
        {
            problems.Error(node.Place, $"{Name} {Problems.Excerpt(scalar.Text.Trim())} {objection}");
            return null;
        }

        return value;
    }

    /// <summary>What a share above 1 probably stands for, such as 0.2 for 20, as a sentence to append.</summary>
    private static string GuessShare(double value, ScalarNode typed)
    {
        if (typed.DigitsBeforeComma is "0")
        {
            return $" Did you mean 0.{Problems.Excerpt(typed.Text)}, with a point for the decimal comma?";
        }

        if (value <= 100 && TypedNumber.Parse($"{typed.Text}%") is { } share)
        {
            return $" Did you mean {TypedNumber.Show(share)} ({TypedNumber.Show(value)}%)?";
        }

        return "";
    }

    /// <summary>How a measured density becomes the model's, as a sentence to append.</summary>
    private string HowToScale(ScalarNode typed) => Name == Parameter.Rho.Name && MistypedNumber.HasUnit(typed.Text)
        ? " rho is a share of the jam density: 30 veh/km on a road that jams at 150 is 0.2."
        : "";

    /// <summary>Why a number is refused, in words that follow it in the error, or null if it is allowed.</summary>
    private string? Objection(double value, ScalarNode typed)
    {
        if (Range.IsWhole && MistypedNumber.HasPointedThousands(typed.Text))
        {
            return $"is ambiguous. Did you mean {Math.Round(value * 1000)}? Write a count with no point.";
        }

        if (!Range.Contains(value))
        {
            return value > Range.Max ? TooLarge(value, typed) : TooSmall(value);
        }

        return Range.IsWhole && !double.IsInteger(value) ? "is not a whole number." : null;
    }

    private string TooLarge(double value, ScalarNode typed)
    {
        if (Range.Max == 1)
        {
            string allowed = StartsAtZero ? "from 0 to 1" : "above 0 and at most 1";
            return $"is out of range: it must be {allowed}.{GuessShare(value, typed)}";
        }

        if (Range.IsWhole)
        {
            return $"is past the limit of {Range.Max:N0}.";
        }

        return Range.Max > 1 ? $"is past the limit of {Range.Max:0e0}." : $"is past the limit of {Range.Max:R}.";
    }

    private string TooSmall(double value)
    {
        if (Range.IsWhole)
        {
            return $"is too small. Use at least {TypedNumber.Show(Range.Min)}.";
        }

        if (Range.Min < 0 || value > 0)
        {
            return $"is past the lower limit of {TypedNumber.Show(Range.Min)}.";
        }

        return StartsAtZero ? "is out of range: it cannot be negative." : "is out of range: it must be above 0.";
    }
}
