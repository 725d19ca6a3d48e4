using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Reports;
using FtlOrleans.Specs;

namespace FtlOrleans.Silo;

/// <summary>
/// Keeps the plots of one selection of a sweep current. A refresh reads a bounded number of runs, never those of a
/// point that it has seen finished, and nothing at all while the sweep stands still.
/// </summary>
internal sealed class Preview
{
    /// <summary>The most runs that one refresh reads.</summary>
    public const int MostRuns = 2048;

    private const double MostBytes = 32 << 20;
    private const int FewestReplicates = 4;

    private static readonly SweepPosition NeverRead = new(SweepState.Running, RunsEnded: -1, PointsDone: -1);

    /// <summary>The sweep's spec, cut down to the replicates that are read.</summary>
    private readonly Spec spec;
    private readonly PlotSelection selection;
    private readonly PreviewPlots plots;
    private readonly int pointsAtOnce;
    private readonly SortedDictionary<int, PointRow[]> rowsByPoint = [];
    private readonly ThrottledCache<PreviewContent> cache = new(TimeProvider.System);

    /// <summary>The points that may still change, and when each was last read. The stalest is first.</summary>
    private readonly List<(int Index, SweepPosition ReadAt)> unfinished;
    private PreviewContent? content;

    public Preview(Spec whole, PlotSelection selection)
    {
        this.selection = selection;
        var plotted = PlottedPoints.Pick(whole, selection);
        int meshes = whole.ChecksMesh ? 1 + CoarserMeshes.MostPerPoint : 1;
        int runsAtOnce = (int)Math.Min(MostRuns, MostBytes / BytesOfRun(whole, plotted)) / meshes;
        int affordable = Math.Max(FewestReplicates, runsAtOnce / plotted.Indices.Length);
        int replicates = Math.Min(whole.Replicates.Max, affordable);
        spec = whole.FirstReplicates(replicates);
        pointsAtOnce = Math.Max(1, runsAtOnce / replicates);
        plots = new(spec, selection, plotted, whole);
        unfinished = [.. plotted.Indices.Select(index => (index, NeverRead))];
    }

    public Task<PreviewContent> GetAsync(SweepStatus status, IRunSource runs) =>
        cache.GetAsync(() => RefreshAsync(status, runs), isOutdated: drawn => drawn.State != status.State);

    /// <summary>About how large the largest run is: its profiles and two histograms, at every time.</summary>
    private static double BytesOfRun(Spec spec, PlottedPoints plotted)
    {
        int cells = plotted.Indices
            .Select(index => spec.PointAt(index).Scenario)
            .Max(scenario => scenario.HasRoad ? scenario.Cells : 0);
        int numbersAtOneTime = (cells * Observation.ProfileFieldCount) + (2 * Bins.HeadwayCount);
        return (double)sizeof(double) * spec.Times.Length * numbersAtOneTime;
    }

    private async Task<PreviewContent> RefreshAsync(SweepStatus status, IRunSource runs)
    {
        var now = new SweepPosition(status.State, status.Runs.Done + status.Runs.Failed, status.PointsDone);
        var stalest = unfinished.Where(point => point.ReadAt != now).Take(pointsAtOnce);
        int[] due = [.. stalest.Select(point => point.Index).Order()];
        bool changed = false;
        await foreach (var result in SweepResults.ReadAsync(new(spec, status, runs), due, CancellationToken.None))
        {
            changed |= Remember(result);
        }

        bool MayChange(int index) => LastPointBehind(index) >= status.PointsDone;

        unfinished.RemoveAll(point => due.Contains(point.Index));
        unfinished.AddRange(due.Where(MayChange).Select(index => (index, now)));
        if (changed || content is null)
        {
            content = plots.Draw([.. rowsByPoint.Values.SelectMany(rows => rows)]);
        }

        return content with { State = status.State };
    }

    /// <summary>
    /// A point's effects change until its baseline is finished too. Where cells are swept, its coarser meshes may be
    /// any other point's.
    /// </summary>
    private int LastPointBehind(int index) =>
        spec.MayShareMeshes ? spec.Points - 1 : Math.Max(index, spec.BaselineOf(index) ?? 0);

    /// <summary>Keeps a point's rows, and returns whether they differ from those that it had.</summary>
    private bool Remember(PointResult result)
    {
        PointRow[] fresh = [.. selection.Times.Select(time => PointRow.Of(result, time))];
        var old = rowsByPoint.GetValueOrDefault(result.Point.Index);
        rowsByPoint[result.Point.Index] = fresh;
        return old is null || old[0].Status != fresh[0].Status || !old[^1].Estimates.SequenceEqual(fresh[^1].Estimates);
    }

    /// <summary>How far the sweep has got. While this stays the same, so do its results.</summary>
    private readonly record struct SweepPosition(SweepState State, long RunsEnded, int PointsDone);
}
