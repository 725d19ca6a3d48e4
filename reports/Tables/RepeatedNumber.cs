using System.Globalization;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>A number that many rows repeat, such as the edge of a bin, with its text made once.</summary>
internal sealed class RepeatedNumber(double value)
{
    public double Value => value;

    public byte[] Text { get; } = Encoding.UTF8.GetBytes(Format(value));

    // Adding 0 turns −0 into 0.
    private static string Format(double value) =>
        double.IsPositiveInfinity(value) ? "inf" : (value + 0.0).ToString(CultureInfo.InvariantCulture);
}
