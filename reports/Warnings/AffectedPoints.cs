using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The points that one kind of warning concerns: how many they are, and the worst of them.</summary>
internal sealed class AffectedPoints(Spec spec)
{
    private Point? worst;
    private double worstSeverity;

    public int Count { get; private set; }

    /// <summary>What was noted of the worst point.</summary>
    public string Detail { get; private set; } = "";

    /// <summary>Such as <c> at 3 of 20 points</c>; nothing in a sweep of one.</summary>
    public string Where => spec.Points == 1 ? "" : $" at {Count:N0} of {Wording.Count(spec.Points, "point")}";

    /// <summary>The worst point, such as <c> (p = 0.5, mu = 1)</c>.</summary>
    public string Worst => Wording.Around(" (", WorstSettings, ")");

    /// <summary>The worst point as one of several: <c> (such as p = 0.5, mu = 1)</c>.</summary>
    public string Example => Wording.Around(Count > 1 ? " (such as " : " (", WorstSettings, ")");

    private string WorstSettings => Wording.Settings(worst!, spec.SweptAxes);

    /// <summary>Counts a point. Its detail is worded only if it is the worst so far.</summary>
    public void Add(Point point, double severity = 0, Func<string>? detail = null)
    {
        if (Count == 0 || severity > worstSeverity)
        {
            worst = point;
            worstSeverity = severity;
            Detail = detail?.Invoke() ?? "";
        }

        Count++;
    }
}
