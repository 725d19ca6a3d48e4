using FtlOrleans.Analysis;

namespace FtlOrleans.Reports;

/// <summary>The spread of an outcome and its Sobol' indices, as people read them.</summary>
internal static class SpreadWording
{
    /// <summary>Such as <c>the variance reduction</c>.</summary>
    public static string Subject(SampledOutcome outcome) => $"the {outcome.Column.Replace('_', ' ')}";

    /// <summary>A value of an outcome, to two digits of its standard deviation at the last time.</summary>
    public static string Value(SampledOutcome outcome, double value) =>
        Wording.Rounded(value, outcome.Last.Deviation, outcome.IsEffect);

    /// <summary>A share of the variance, such as <c>70%</c> or <c>0.3%</c>.</summary>
    public static string Share(double share) => share switch
    {
        0 or >= 0.0095 => $"{100 * share:0}%",
        >= 0.0005 => $"{100 * share:0.0}%",
        _ => "under 0.1%",
    };

    /// <summary>An index with its 95% interval, such as <c>0.552 (0.548 to 0.556)</c>.</summary>
    public static string Index(Estimate index)
    {
        if (!(index.Error > 0))
        {
            return Wording.Number(index.Mean, digits: 3);
        }

        double low = Math.Floor(1000 * Math.Max(0, index.Mean - index.HalfWidth)) / 1000;
        double high = Math.Ceiling(1000 * Math.Min(1, index.Mean + index.HalfWidth)) / 1000;
        return $"{index.Mean:0.000} ({low:0.000} to {high:0.000})";
    }
}
