using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>Words for measured numbers and settings, for the sentences under the paper's figures.</summary>
internal static class Phrases
{
    private const string Undefined = "(not in these runs)";

    public static string Number(double value) => double.IsFinite(value) ? Wording.Number(value, 3) : Undefined;

    public static string Percent(double share) =>
        double.IsFinite(share) ? $"{Wording.Number(100 * share, 3)}%" : Undefined;

    public static string Percent(Estimate share) =>
        share.IsDefined ? Wording.WithInterval(share, percent: true) : Undefined;

    /// <summary>Such as <c>0.9 to 1.2</c>.</summary>
    public static string Range(IEnumerable<double> values)
    {
        double[] defined = [.. values.Where(double.IsFinite)];
        if (defined.Length == 0)
        {
            return Undefined;
        }

        string least = Number(defined.Min());
        string greatest = Number(defined.Max());
        return least == greatest ? least : $"{least} to {greatest}";
    }

    /// <summary>A phrase for each item, with semicolons between them.</summary>
    public static string Each<T>(IEnumerable<T> items, Func<T, string> phrase) =>
        items.Any() ? string.Join("; ", items.Select(phrase)) : Undefined;

    /// <summary>A number at each point, such as <c>0.2 at p = 0; 0.1 at p = 1</c>.</summary>
    public static string AtEach(PaperSweep sweep, IEnumerable<PointResult> points, Func<PointResult, double> value) =>
        Each(points, point => Number(value(point)) + At(sweep.Label(point)));

    /// <summary>Such as <c> at p = 0.5</c>, or nothing where the sweep has one setting.</summary>
    public static string At(string label) => Wording.Around(" at ", label);

    /// <summary>The initial headways of a sweep with no road.</summary>
    public static string StartingHeadways(PaperSweep sweep) => sweep.Spec.PointAt(0).Scenario switch
    {
        { Headways.Equilibrium: true } => "at equilibrium",
        var start when start.Headways == InitialHeadways.Around(start.Density) => "uniform from 0 to twice s_d",
        var start => $"uniform from {Number(start.Headways.Min)} to {Number(start.Headways.Max)}",
    };
}
