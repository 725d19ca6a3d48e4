namespace FtlOrleans.Specs;

/// <summary>A numeric key of a spec, and the values that it takes.</summary>
public sealed record Quantity(string Name, double Min, double Max)
{
    public bool Whole { get; init; }

    /// <summary>Whether 0 is allowed as well, below a positive <see cref="Min"/>.</summary>
    public bool OrZero { get; init; }

    public static Quantity Positive(string name) => new(name, Limits.Smallest, Limits.Largest);

    public static Quantity Count(string name, int min, int max) => new(name, min, max) { Whole = true };

    public static Quantity Position(string name) => new(name, -Limits.Largest, Limits.Largest);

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
        if ((number is { } value ? Objection(value, scalar) : TypedNumber.Diagnose(scalar.Text, Whole)) is not { } cause)
        {
            return number;
        }

        problems.Error(node.Place, $"{Name} {(number is null ? node.Shown : Problems.Excerpt(scalar.Text.Trim()))} {cause}");
        return null;
    }

    private bool Allows(double value) => (value >= Min && value <= Max) || (OrZero && value == 0);

    private string? Objection(double value, ScalarNode typed)
    {
        if (Whole && TypedNumber.HasPointedThousands(typed.Text))
        {
            return $"is ambiguous. Did you mean {Math.Round(value * 1000)}? Write a count with no point.";
        }

        if (Allows(value))
        {
            return Whole && !double.IsInteger(value) ? "is not a whole number." : null;
        }

        string least = TypedNumber.Show(Min), most = Whole ? $"{Max:N0}" : Max.ToString(Max > 1 ? "0e0" : "R", null);
        if (value > Max && Max == 1)
        {
            string guess = typed.BeforeComma is "0" ? $" Did you mean 0.{Problems.Excerpt(typed.Text)}, with a point for the decimal comma?"
                : value <= 100 && TypedNumber.Parse($"{typed.Text}%") is { } share
                    ? $" Did you mean {TypedNumber.Show(share)} ({TypedNumber.Show(value)}%)?"
                : "";
            return $"is out of range: it must be {(Min == 0 || OrZero ? "from 0 to 1" : "above 0 and at most 1")}.{guess}";
        }

        return value > Max ? $"is past the limit of {most}."
            : Whole ? $"is too small. Use at least {least}."
            : Min < 0 || value > 0 ? $"is past the lower limit of {least}."
            : Min == 0 || OrZero ? "is out of range: it cannot be negative."
            : "is out of range: it must be above 0.";
    }
}
