using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>One kind of warning: how many points it concerns, and the worst of them.</summary>
internal sealed class Doubt(Spec spec)
{
    private Point? worst;
    private double severity;

    public int Count { get; private set; }

    /// <summary>What was noted of the worst point.</summary>
    public string Detail { get; private set; } = "";

    /// <summary>Such as <c> at 3 of 20 points</c>; nothing in a sweep of one.</summary>
    public string Where => spec.Points == 1 ? "" : $" at {Count:N0} of {Wording.Count(spec.Points, "point")}";

    /// <summary>Such as <c> (p = 0.5, mu = 1)</c>.</summary>
    public string Worst => Wording.Around(" (", Wording.Place(worst!, spec.SweptAxes), ")");

    /// <summary>The same, where it is only one of several.</summary>
    public string Example => Wording.Around(Count > 1 ? " (such as " : " (", Wording.Place(worst!, spec.SweptAxes), ")");

    public void Note(Point point, double howBad = 0, Func<string>? detail = null)
    {
        if (Count++ == 0 || howBad > severity)
        {
            (worst, severity, Detail) = (point, howBad, detail?.Invoke() ?? "");
        }
    }
}
