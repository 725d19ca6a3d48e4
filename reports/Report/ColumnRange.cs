using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The least and the greatest value of a column among the rows that stream past.</summary>
/// <param name="column">Its name in the summary.</param>
/// <param name="subject">What a sentence calls it, such as <c>the flux</c>.</param>
internal sealed class ColumnRange(string column, string subject)
{
    private PointRow? least;
    private PointRow? greatest;
    private int count;

    public void Add(PointRow row)
    {
        var value = row[column];
        if (!value.IsDefined)
        {
            return;
        }

        count++;
        if (least is null || value.Mean < least[column].Mean)
        {
            least = row;
        }

        if (greatest is null || value.Mean > greatest[column].Mean)
        {
            greatest = row;
        }
    }

    /// <summary>
    /// A sentence on the range, or nothing if there is none. It gives no intervals: the extremes of many noisy values
    /// are biased outward, and an interval would not cover.
    /// </summary>
    public string Describe(Spec spec, string among = "")
    {
        if (least == greatest)
        {
            return "";
        }

        string At(PointRow row) =>
            Wording.Rounded(row[column], percent: Effect.Named(column) is not null)
            + Wording.Around(" (", Wording.Settings(row.Point, spec.SweptAxes), ")");

        string points = Wording.Count(count, "point");
        return $"Over the {points}{among}, {subject} ranges from {At(least!)} to {At(greatest!)}.";
    }
}
