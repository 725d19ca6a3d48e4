using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>A numeric key of a spec, and the values that it takes.</summary>
public sealed record Quantity(string Name, ValueRange Range)
{
    public static Quantity Count(string name, int min, int max) => new(name, ValueRange.Count(min, max));

    public static Quantity Position(string name) => new(name, new(-ValueRange.Largest, ValueRange.Largest));

    /// <summary>The node's number, or null: after an error, or where there is no node.</summary>
    public double? Read(Node? node, Problems problems)
    {
        if (node is null)
        {
            return null;
        }

        if (node is not ScalarNode { IsEmpty: false } scalar)
        {
            problems.Error(node.Place,
                node is ScalarNode ? $"{Name} is empty. Give it a number." : $"{Name} must be one number, not {node.Shown}.");
            return null;
        }

        double? number = TypedNumber.Parse(scalar.Text);
        if ((number is { } value ? Objection(value, scalar) : TypedNumber.Diagnose(scalar.Text, Range.IsWhole)) is not { } cause)
        {
            return number;
        }

        problems.Error(node.Place, $"{Name} {(number is null ? node.Shown : Problems.Excerpt(scalar.Text.Trim()))} {cause}");
        return null;
    }

    private string? Objection(double value, ScalarNode typed)
    {
        if (Range.IsWhole && TypedNumber.HasPointedThousands(typed.Text))
        {
            return $"is ambiguous. Did you mean {Math.Round(value * 1000)}? Write a count with no point.";
        }

        if (Range.Contains(value))
        {
            return Range.IsWhole && !double.IsInteger(value) ? "is not a whole number." : null;
        }

        string least = TypedNumber.Show(Range.Min), most = Range.IsWhole ? $"{Range.Max:N0}" : Range.Max.ToString(Range.Max > 1 ? "0e0" : "R", null);
        if (value > Range.Max && Range.Max == 1)
        {
            string guess = typed.BeforeComma is "0" ? $" Did you mean 0.{Problems.Excerpt(typed.Text)}, with a point for the decimal comma?"
                : value <= 100 && TypedNumber.Parse($"{typed.Text}%") is { } share
                    ? $" Did you mean {TypedNumber.Show(share)} ({TypedNumber.Show(value)}%)?"
                : "";
            return $"is out of range: it must be {(Range.Min == 0 || Range.OrZero ? "from 0 to 1" : "above 0 and at most 1")}.{guess}";
        }

        return value > Range.Max ? $"is past the limit of {most}."
            : Range.IsWhole ? $"is too small. Use at least {least}."
            : Range.Min < 0 || value > 0 ? $"is past the lower limit of {least}."
            : Range.Min == 0 || Range.OrZero ? "is out of range: it cannot be negative."
            : "is out of range: it must be above 0.";
    }
}
