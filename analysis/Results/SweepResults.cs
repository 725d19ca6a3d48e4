using System.Runtime.CompilerServices;
using System.Threading.Channels;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// Receives a finished run, before the result of its point. Runs come in grid order, then in replicate order.
/// </summary>
public delegate ValueTask RunObserver(Point point, int replicate, RunResult run);

/// <summary>Turns stored runs into one result a point, holding only a few batches of runs at a time.</summary>
public static class SweepResults
{
    /// <summary>Every point, in grid order.</summary>
    public static IAsyncEnumerable<PointResult> ReadAsync(SweepData data, CancellationToken cancellation) =>
        ReadAsync(data, Enumerable.Range(0, data.Spec.Points), observer: null, cancellation);

    /// <summary>The chosen points, in the order given. Their baselines need not be among them.</summary>
    public static IAsyncEnumerable<PointResult> ReadAsync(
        SweepData data, IEnumerable<int> points, CancellationToken cancellation) =>
        ReadAsync(data, points, observer: null, cancellation);

    /// <summary>
    /// The same, with each replicate passed to <paramref name="observer"/>, since a point may have too many to keep.
    /// </summary>
    public static async IAsyncEnumerable<PointResult> ReadAsync(
        SweepData data,
        IEnumerable<int> points,
        RunObserver? observer,
        [EnumeratorCancellation] CancellationToken cancellation)
    {
        // The next batch is fetched while this one is summed.
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var batches = Channel.CreateBounded<RunBatch<FetchedPoint>>(1);
        var fetcher = new RunFetcher(data, batches.Writer, stop.Token);
        var fetching = Task.Run(() => fetcher.FetchAsync(points), CancellationToken.None);
        try
        {
            while (await batches.Reader.WaitToReadAsync(cancellation) && batches.Reader.TryRead(out var batch))
            {
                for (int i = 0; i < batch.Runs.Length; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    var (result, isChosen, coarserMesh) = batch.Owners[i];
                    if (coarserMesh is { } mesh)
                    {
                        result.AddCoarser(mesh, batch.Replicates[i], batch.Runs[i]);
                        continue;
                    }

                    if (isChosen && observer is not null && batch.Runs[i].Result is { } run)
                    {
                        await observer(result.Point, batch.Replicates[i], run);
                    }

                    bool wasLast = result.Add(batch.Replicates[i], batch.Runs[i]);
                    if (wasLast && isChosen)
                    {
                        yield return result;
                    }
                }
            }

            await fetching;
        }
        finally
        {
            await stop.CancelAsync();
            await fetching.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }
}
