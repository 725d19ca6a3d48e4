using System.Globalization;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Numbers and points as people read them: with no more digits than their errors support.</summary>
public static class Wording
{
    /// <summary>Such as <c>0.25</c> or <c>1e-5</c>. Adding 0 turns −0 into 0.</summary>
    public static string Number(double value, int digits = 6) =>
        Format(value + 0.0, $"G{digits}").Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    /// <summary>Such as <c>1,200 points</c>.</summary>
    public static string Count(long count, string noun) => $"{Format(count, "N0")} {noun}{(count == 1 ? "" : "s")}";

    public static string Value(AxisValue value) => value switch
    {
        { Word: { } word } => word,
        { Number: { } number } => Number(number, digits: double.IsInteger(number) ? 10 : 6),
        _ => "",
    };

    /// <summary>Such as <c>p = 0.5, mu = 1</c>. Axes that the point does not use are left out.</summary>
    public static string Settings(Point point, IEnumerable<Parameter> axes) =>
        string.Join(", ", axes.Where(axis => point[axis] != default).Select(axis => Setting(axis, point[axis])));

    /// <summary>The text between its surroundings, or nothing if it is empty.</summary>
    public static string Around(string before, string text, string after = "") =>
        text == "" ? "" : before + text + after;

    /// <summary>Such as <c>0.01234 ± 0.00012</c>, with the standard error.</summary>
    public static string WithError(Estimate estimate, bool percent)
    {
        if (!estimate.IsDefined)
        {
            return "";
        }

        double error = estimate.Error;
        string mean = Rounded(estimate.Mean, error, percent);
        return HasError(estimate.Mean, error) ? $"{mean} ± {Rounded(error, error, percent)}" : mean;
    }

    /// <summary>Such as <c>19% ± 4%</c>: the 95% interval, with the mesh's error where that is known.</summary>
    public static string WithWholeError(Estimate estimate, bool percent)
    {
        if (!estimate.IsDefined)
        {
            return "";
        }

        if (!HasError(estimate.Mean, estimate.WholeError))
        {
            return Rounded(estimate, percent);
        }

        var digits = new RoundedError(estimate.WholeError, percent);
        return $"{digits.Nearest(estimate.Mean)} ± {digits.Error}";
    }

    /// <summary>Such as <c>p = 0.5</c>, or <c>any p</c> where the axis is not used.</summary>
    internal static string Setting(Parameter axis, AxisValue value) =>
        value == default ? $"any {axis.Name}" : $"{axis.Name} = {Value(value)}";

    /// <summary>A share with no error, such as <c>12.3%</c>.</summary>
    internal static string Percent(double share) => Rounded(share, error: 0, percent: true);

    /// <summary>Such as <c>12.3% (95% interval 11.9% to 12.7%)</c>.</summary>
    internal static string WithInterval(Estimate estimate, bool percent)
    {
        double mean = estimate.Mean;
        double error = estimate.WholeError;
        if (!HasError(mean, error))
        {
            return Rounded(estimate, percent);
        }

        var digits = new RoundedError(error, percent);
        string low = estimate.Mesh is null ? Rounded(mean - error, error, percent) : digits.Down(mean - error);
        string high = estimate.Mesh is null ? Rounded(mean + error, error, percent) : digits.Up(mean + error);
        return $"{Rounded(estimate, percent)} (95% interval {low} to {high})";
    }

    /// <summary>The mean, to the digits that its whole error supports.</summary>
    internal static string Rounded(Estimate estimate, bool percent) =>
        estimate.Mesh is not null && HasError(estimate.Mean, estimate.WholeError)
            ? new RoundedError(estimate.WholeError, percent).Nearest(estimate.Mean)
            : Rounded(estimate.Mean, estimate.WholeError, percent);

    /// <summary>The value to the second digit of its error, or to a few digits where it has none.</summary>
    internal static string Rounded(double value, double error, bool percent) => percent
        ? ToError(100 * value, 100 * error, digitsIfExact: 3) + "%"
        : ToError(value, error, digitsIfExact: 5);

    /// <summary>The power of ten of the first digit: 2 for 345.</summary>
    internal static int Exponent(double value) => (int)Math.Floor(Math.Log10(Math.Abs(value)));

    private static string ToError(double value, double error, int digitsIfExact)
    {
        if (!HasError(value, error))
        {
            return Number(value, digitsIfExact);
        }

        int decimals = 1 - Exponent(error);
        bool suitsFixedPoint = decimals <= 9 && Math.Abs(value) < 1e9;
        if (suitsFixedPoint)
        {
            return Format(value, $"F{Math.Max(0, decimals)}");
        }

        int digits = value == 0 ? 1 : Math.Max(1, decimals + 1 + Exponent(value));
        return Number(value, digits);
    }

    /// <summary>Whether the error is known, and more than the value's rounding.</summary>
    private static bool HasError(double value, double error) =>
        double.IsFinite(error) && error > 1e-12 * Math.Abs(value);

    private static string Format(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
