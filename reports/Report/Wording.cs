using System.Globalization;
using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>Numbers and points as people read them: with no more digits than their errors support.</summary>
public static class Wording
{
    public static string Number(double value, int digits = 6) =>
        Text(value + 0.0, $"G{digits}").Replace("E-0", "e-", StringComparison.Ordinal).Replace('E', 'e');

    public static string Count(long count, string noun) => $"{Text(count, "N0")} {noun}{(count == 1 ? "" : "s")}";

    public static string Value(AxisValue value) =>
        value.Word ?? (value.Number is { } number ? Number(number, double.IsInteger(number) ? 10 : 6) : "");

    /// <summary>Such as <c>p = 0.5, mu = 1</c>. Axes that the point does not use are left out.</summary>
    public static string Place(Point point, IEnumerable<Parameter> axes) =>
        string.Join(", ", axes.Where(axis => point[axis] != default).Select(axis => Setting(axis, point[axis])));

    public static string Setting(Parameter axis, AxisValue value) =>
        value == default ? $"any {axis.Name}" : $"{axis.Name} = {Value(value)}";

    /// <summary>The text between its surroundings, or nothing if it is empty.</summary>
    public static string Around(string before, string text, string after = "") => text == "" ? "" : before + text + after;

    /// <summary>Such as <c>0.01234 ± 0.00012</c>, with the standard error.</summary>
    public static string WithError(Estimate estimate, bool percent) =>
        !estimate.IsDefined ? ""
        : Rounded(estimate.Mean, estimate.Error, percent)
            + (IsRounding(estimate.Mean, estimate.Error) ? "" : $" ± {Rounded(estimate.Error, estimate.Error, percent)}");

    /// <summary>Such as <c>12.3% (95% interval 11.9% to 12.7%)</c>.</summary>
    public static string WithInterval(Estimate estimate, bool percent)
    {
        double mean = estimate.Mean, half = estimate.HalfWidth;
        return Rounded(mean, half, percent) + (IsRounding(mean, half) ? ""
            : $" (95% interval {Rounded(mean - half, half, percent)} to {Rounded(mean + half, half, percent)})");
    }

    /// <summary>The value to the second digit of its error, or to a few digits where it has none.</summary>
    public static string Rounded(double value, double error, bool percent)
    {
        string unit = percent ? "%" : "";
        (value, error) = percent ? (100 * value, 100 * error) : (value, error);
        if (IsRounding(value, error))
        {
            return Number(value, percent ? 3 : 5) + unit;
        }

        int decimals = 1 - (int)Math.Floor(Math.Log10(error));
        int digits = value == 0 ? 1 : Math.Max(1, decimals + 1 + (int)Math.Floor(Math.Log10(Math.Abs(value))));
        return (decimals <= 9 && Math.Abs(value) < 1e9 ? Text(value, $"F{Math.Max(0, decimals)}") : Number(value, digits)) + unit;
    }

    private static bool IsRounding(double value, double error) => !(double.IsFinite(error) && error > 1e-12 * Math.Abs(value));

    private static string Text(double value, string format) => value.ToString(format, CultureInfo.InvariantCulture);
}
