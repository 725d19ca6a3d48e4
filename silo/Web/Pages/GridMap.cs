using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>The whole grid as squares in grid order, each a point or a block of them. It needs no read of its own.</summary>
internal sealed class GridMap
{
    private const int MostSquares = 560, MostLarge = 120;

    private readonly int points, each;
    private readonly Markup[] titles;

    public GridMap(Spec spec)
    {
        (points, each) = (spec.Points, (spec.Points + MostSquares - 1) / MostSquares);
        titles = new Markup[(points + each - 1) / each];
        for (int square = 0; square < titles.Length; square++)
        {
            string place = Wording.Place(spec.PointAt(square * each), spec.SweptAxes);
            titles[square] = Markup.Text(each == 1
                ? $"point {square}{Wording.Around(": ", place)}"
                : $"points {square * each} to {End(square) - 1}, from {place}");
        }
    }

    /// <summary>Points behind the sweep's cursor are done. Of those ahead, the plotted rows tell which have begun.</summary>
    public Markup Draw(SweepStatus status, List<PointRow> rows)
    {
        string[] looks = [.. titles.Select((_, square) =>
            End(square) <= status.PointsDone ? "done" : square * each < status.PointsDone ? "begun" : "")];
        foreach (var row in rows.Where(row => row.Replicates > 0 && row.Point.Index >= status.PointsDone))
        {
            looks[row.Point.Index / each] = "begun";
        }

        foreach (var failure in status.Failures)
        {
            looks[failure.Point / each] = "failed";
        }

        var squares = titles.Select((title, square) => Markup.Of($"""<i class="{Markup.Trusted(looks[square])}" title="{title}"></i>"""));
        string summary = $"{status.PointsDone:N0} of {Wording.Count(points, "point")} finished";
        return Markup.Of($"""
            <div class="grid{(titles.Length > MostLarge ? " fine" : "")}" role="img" aria-label="{summary}">{squares}</div>
            <p class="legend muted"><span><i class="done"></i> finished</span><span><i class="begun"></i> begun</span>
            <span><i class="failed"></i> failed</span><span><i></i> to do</span>
            <span>{summary}, in grid order{(each > 1 ? $"; a square is {each:N0} points" : "")}.</span></p>
            """);
    }

    private int End(int square) => Math.Min(points, (square + 1) * each);
}
