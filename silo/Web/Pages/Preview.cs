using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>
/// Follows one view of one submission. A refresh reads a bounded number of runs, never those of a point that it has seen
/// finished, and nothing at all while the sweep stands still.
/// </summary>
internal sealed class Preview
{
    public const int MostRuns = 2048;

    private const double MostBytes = 32 << 20;

    private readonly Spec spec;
    private readonly View view;
    private readonly Slice slice;
    private readonly int pointsAtOnce, mostReplicates;
    private readonly SortedDictionary<int, PointRow[]> rows = [];
    private readonly Paced<Drawing> paced = new(TimeProvider.System);

    /// <summary>The points that may still change, each with the progress at which it was last read. The stalest is first.</summary>
    private readonly List<(int Index, Stage ReadAt)> open;
    private Drawing? drawn;

    public Preview(Spec whole, View view)
    {
        (this.view, slice, mostReplicates) = (view, Slice.Through(whole, view), whole.Replicates.Max);
        int cells = slice.Points.Select(index => whole.PointAt(index).Scenario)
            .Max(scenario => scenario.HasRoad ? scenario.Cells : 0);
        double bytes = 8.0 * whole.Times.Length * ((cells * Observation.ProfileFieldCount) + (2 * Bins.HeadwayCount));
        int runs = (int)Math.Min(MostRuns, MostBytes / bytes);
        int replicates = Math.Min(mostReplicates, Math.Max(4, runs / slice.Points.Length));
        (spec, pointsAtOnce) = (whole.FirstReplicates(replicates), Math.Max(1, runs / replicates));
        open = [.. slice.Points.Select(index => (index, new Stage(SweepState.Running, -1, -1)))];
    }

    public Task<Drawing> GetAsync(SweepStatus status, IRunSource runs) =>
        paced.GetAsync(() => RefreshAsync(status, runs), isOutdated: drawing => drawing.State != status.State);

    private async Task<Drawing> RefreshAsync(SweepStatus status, IRunSource runs)
    {
        var now = new Stage(status.State, status.Runs.Done + status.Runs.Failed, status.PointsDone);
        int[] due = [.. open.Where(point => point.ReadAt != now).Take(pointsAtOnce).Select(point => point.Index).Order()];
        bool changed = false;
        await foreach (var result in SweepResults.ReadAsync(new(spec, status, runs), due, CancellationToken.None))
        {
            int index = result.Point.Index;
            PointRow[] fresh = [.. view.Times.Select(time => PointRow.Of(result, time))];
            changed |= !rows.TryGetValue(index, out var old) || old[0].Status != fresh[0].Status
                || !old[^1].Estimates.SequenceEqual(fresh[^1].Estimates);
            rows[index] = fresh;
        }

        open.RemoveAll(point => due.Contains(point.Index));
        open.AddRange(due.Where(index => Math.Max(index, spec.BaselineOf(index) ?? 0) >= status.PointsDone).Select(index => (index, now)));
        drawn = changed || drawn is null ? Curves.Draw(spec, view, slice, [.. rows.Values.SelectMany(row => row)], mostReplicates) : drawn;
        return drawn with { State = status.State };
    }

    private readonly record struct Stage(SweepState State, long RunsEnded, int PointsDone);
}

/// <summary>A view as it was last drawn.</summary>
/// <param name="Plots">With a note on what they show.</param>
/// <param name="Table">The same values as text.</param>
/// <param name="Rows">The points behind them.</param>
internal sealed record Drawing(Markup Plots, Markup Table, List<PointRow> Rows)
{
    public SweepState State { get; init; }
}
