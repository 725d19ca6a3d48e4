using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>The whole grid as squares in grid order, each a point or a block of them. It reads no runs.</summary>
internal sealed class GridMap
{
    private const int MostSquares = 560;
    private const int MostLargeSquares = 120;

    private readonly int points;
    private readonly int pointsPerSquare;
    private readonly Markup[] tooltips;

    public GridMap(Spec spec)
    {
        points = spec.Points;
        pointsPerSquare = (points + MostSquares - 1) / MostSquares;
        int squares = (points + pointsPerSquare - 1) / pointsPerSquare;
        tooltips = [.. Enumerable.Range(0, squares).Select(square => Markup.Text(Tooltip(spec, square)))];
    }

    public Markup Draw(SweepStatus status, List<PointRow> rows)
    {
        var squares = CssClasses(status, rows).Zip(tooltips, (cssClass, tooltip) =>
            Markup.Of($"""<i class="{Markup.Trusted(cssClass)}" title="{tooltip}"></i>"""));
        string summary = $"{status.PointsDone:N0} of {Wording.Count(points, "point")} finished";
        string fine = tooltips.Length > MostLargeSquares ? " fine" : "";
        string scale = pointsPerSquare > 1 ? $"; a square is {pointsPerSquare:N0} points" : "";
        return Markup.Of($"""
            <div class="grid{fine}" role="img" aria-label="{summary}">{squares}</div>
            <p class="legend muted"><span><i class="done"></i> finished</span><span><i class="begun"></i> begun</span>
            <span><i class="failed"></i> failed</span><span><i></i> to do</span>
            <span>{summary}, in grid order{scale}.</span></p>
            """);
    }

    /// <summary>The first points of a sweep are done. Of the rest, the plotted rows tell which have begun.</summary>
    private string[] CssClasses(SweepStatus status, List<PointRow> rows)
    {
        var classes = new string[tooltips.Length];
        Array.Fill(classes, "");
        for (int square = 0; square < classes.Length && Start(square) < status.PointsDone; square++)
        {
            classes[square] = End(square) <= status.PointsDone ? "done" : "begun";
        }

        foreach (var row in rows.Where(row => row.Replicates > 0 && row.Point.Index >= status.PointsDone))
        {
            classes[row.Point.Index / pointsPerSquare] = "begun";
        }

        foreach (var failure in status.Failures)
        {
            classes[failure.Point / pointsPerSquare] = "failed";
        }

        return classes;
    }

    private string Tooltip(Spec spec, int square)
    {
        string settings = Wording.Settings(spec.PointAt(Start(square)), spec.SweptAxes);
        return pointsPerSquare == 1
            ? $"point {square}{Wording.Around(": ", settings)}"
            : $"points {Start(square)} to {End(square) - 1}, from {settings}";
    }

    private int Start(int square) => square * pointsPerSquare;

    private int End(int square) => Math.Min(points, Start(square + 1));
}
