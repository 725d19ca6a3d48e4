using System.Runtime.CompilerServices;
using System.Threading.Channels;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>Receives a finished run, before the result of its point. Runs come in grid order, then in replicate order.</summary>
public delegate ValueTask RunObserver(Point point, int replicate, RunResult run);

/// <summary>Turns stored runs into one result a point, holding only a few batches of runs at a time.</summary>
public static class SweepResults
{
    private const int PointsAtOnce = 512;
    private const long BaselineBytes = 48 << 20;

    /// <summary>Every point, in grid order.</summary>
    public static IAsyncEnumerable<PointResult> ReadAsync(SweepData data, CancellationToken cancellation) =>
        ReadAsync(data, Enumerable.Range(0, data.Spec.Points), null, cancellation);

    /// <summary>The chosen points, in the order given. Their baselines are read too, and need not be among them.</summary>
    public static IAsyncEnumerable<PointResult> ReadAsync(SweepData data, IEnumerable<int> points, CancellationToken cancellation) =>
        ReadAsync(data, points, null, cancellation);

    /// <summary>The same, with each replicate passed to <paramref name="observer"/>: a point may have too many to keep.</summary>
    public static async IAsyncEnumerable<PointResult> ReadAsync(
        SweepData data, IEnumerable<int> points, RunObserver? observer, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var ahead = Channel.CreateBounded<RunBatch<Reading>>(1);
        var fetching = Task.Run(() => FetchAsync(data, points, ahead.Writer, stop.Token), CancellationToken.None);
        try
        {
            while (await ahead.Reader.WaitToReadAsync(cancellation) && ahead.Reader.TryRead(out var batch))
            {
                for (int i = 0; i < batch.Runs.Length; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    var (result, shown) = batch.Owners[i];
                    if (shown && observer is not null && batch.Runs[i].Result is { } run)
                    {
                        await observer(result.Point, batch.Replicates[i], run);
                    }

                    if (result.Add(batch.Replicates[i], batch.Runs[i]) && shown)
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

    private static async Task FetchAsync(
        SweepData data, IEnumerable<int> points, ChannelWriter<RunBatch<Reading>> ahead, CancellationToken cancellation)
    {
        var spec = data.Spec;
        var quotas = new RuleReplay(data, cancellation);
        var batches = new RunBatches<Reading>(data, batch => ahead.WriteAsync(batch, cancellation), cancellation);

        // Baselines are kept while there is room. Past that, one is read again just before each of its partners.
        Dictionary<int, EffectSamples> baselines = [];
        long kept = 0;

        async ValueTask<EffectSamples?> AskAsync(int index, bool shown)
        {
            var point = spec.PointAt(index);
            var quota = quotas[point];
            EffectSamples? own = null, baseline = null;
            if (spec.BaselineOf(index) is { } other)
            {
                own = new(quota.Count, spec.Times.Length);
                baseline = other == index ? own : baselines.GetValueOrDefault(other) ?? await AskAsync(other, shown: false);
                if (other == index && kept < BaselineBytes && baselines.TryAdd(index, own))
                {
                    kept += own.Bytes;
                }
            }

            var result = new PointResult(point, quota, spec.ReplicatesOf(point.Scenario).Precision, own, baseline);
            await batches.AskAsync(new(result, shown), point.Scenario, 0, quota.Count);
            return own;
        }

        try
        {
            foreach (int[] indices in points.Chunk(PointsAtOnce))
            {
                await quotas.DecideAsync(indices);
                foreach (int index in indices)
                {
                    await AskAsync(index, shown: true);
                }
            }

            await batches.FlushAsync();
        }
        finally
        {
            ahead.Complete();
        }
    }

    /// <summary>A point being read: to be shown, or only as the baseline of another.</summary>
    private sealed record Reading(PointResult Result, bool Shown);
}
