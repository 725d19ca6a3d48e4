using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>Measured numbers as the page's sentences hold them.</summary>
internal static class Say
{
    private const string Undefined = "(not in these runs)";

    public static string Number(double value) => double.IsFinite(value) ? Wording.Number(value, 3) : Undefined;

    public static string Percent(double share) => double.IsFinite(share) ? $"{Wording.Number(100 * share, 3)}%" : Undefined;

    public static string Percent(Estimate share) => share.IsDefined ? Wording.WithInterval(share, percent: true) : Undefined;

    /// <summary>Such as <c>0.9 to 1.2</c>.</summary>
    public static string Range(IEnumerable<double> values) => values.Where(double.IsFinite).ToList() is [_, ..] defined
        ? string.Join(" to ", new[] { defined.Min(), defined.Max() }.Select(Number).Distinct())
        : Undefined;

    public static string Each<T>(IEnumerable<T> items, Func<T, string> phrase) =>
        items.Any() ? string.Join("; ", items.Select(phrase)) : Undefined;

    /// <summary>Such as <c> at p = 0.5</c>, or nothing where the sweep has one setting.</summary>
    public static string At(string label) => Wording.Around(" at ", label);

    /// <summary>The initial headways of a sweep with no road.</summary>
    public static string Start(PaperSweep sweep) => sweep.Spec.PointAt(0).Scenario switch
    {
        { Headways.Equilibrium: true } => "at equilibrium",
        var start when start.Headways == InitialHeadways.Around(start.Density) => "uniform from 0 to twice s_d",
        var start => $"uniform from {Number(start.Headways.Min)} to {Number(start.Headways.Max)}",
    };
}
