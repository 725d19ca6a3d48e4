using System.Globalization;

namespace FtlOrleans.Reports;

/// <summary>
/// Rounds values to an error that includes the mesh's. That is a bound good to a factor of two or so, so it has one
/// digit, or two if the first is 1 or 2. Errors and intervals are rounded outward, so that they still hold.
/// </summary>
internal sealed class RoundedError
{
    /// <summary>Keeps a value that is round already from going a whole step outward.</summary>
    private const double Slack = 1e-9;

    private const int MostFixedDecimals = 9;

    private readonly double error;
    private readonly double scale;
    private readonly string unit;

    /// <summary>The power of ten of the last digit that is shown.</summary>
    private readonly int lastPlace;

    public RoundedError(double error, bool percent)
    {
        this.error = error;
        scale = percent ? 100 : 1;
        unit = percent ? "%" : "";
        int firstPlace = Wording.Exponent(scale * error);
        lastPlace = scale * error < 3 * Math.Pow(10, firstPlace) ? firstPlace - 1 : firstPlace;
    }

    public string Error => Up(error);

    public string Nearest(double value) => Show(Math.Round(InLastPlaces(value)));

    public string Down(double value) => Show(Math.Floor(InLastPlaces(value) + Slack));

    public string Up(double value) => Show(Math.Ceiling(InLastPlaces(value) - Slack));

    private double InLastPlaces(double value) => scale * value / Math.Pow(10, lastPlace);

    private string Show(double lastPlaces)
    {
        // Adding 0 turns −0 into 0.
        double value = (lastPlaces * Math.Pow(10, lastPlace)) + 0.0;
        if (-lastPlace <= MostFixedDecimals && Math.Abs(value) < 1e9)
        {
            return value.ToString($"F{Math.Max(0, -lastPlace)}", CultureInfo.InvariantCulture) + unit;
        }

        return Wording.Number(value, digits: lastPlaces == 0 ? 1 : Wording.Exponent(lastPlaces) + 1) + unit;
    }
}
