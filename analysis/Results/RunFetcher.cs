using System.Threading.Channels;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>A point whose runs are being read.</summary>
/// <param name="Result">What its runs are to be added to.</param>
/// <param name="IsChosen">False if it is read only as the baseline of another.</param>
/// <param name="CoarserMesh">Which of its coarser meshes the run is on, or null for its own.</param>
internal sealed record FetchedPoint(PointResult Result, bool IsChosen, int? CoarserMesh = null);

/// <summary>
/// Reads the runs of some points into a channel, for <see cref="SweepResults"/> to sum. A baseline's runs always come
/// before those of a point that is compared with it.
/// </summary>
internal sealed class RunFetcher(
    SweepData data, ChannelWriter<RunBatch<FetchedPoint>> output, CancellationToken cancellation)
{
    private const int PointsAtOnce = 512;

    /// <summary>Baselines are kept up to this size. Past it, one is read again before each of its partners.</summary>
    private const long MostBaselineBytes = 48 << 20;

    private readonly RuleReplay quotas = new(data, cancellation);
    private readonly RunBatches<FetchedPoint> batches =
        new(data, batch => output.WriteAsync(batch, cancellation), cancellation);

    private readonly Dictionary<int, EffectSamples> baselines = [];
    private long baselineBytes;

    /// <summary>Reads these points, and completes the channel however that ends.</summary>
    public async Task FetchAsync(IEnumerable<int> points)
    {
        try
        {
            foreach (int[] indices in points.Chunk(PointsAtOnce))
            {
                await quotas.DecideAsync(indices);
                foreach (int index in indices)
                {
                    await AskAsync(index, isChosen: true);
                }
            }

            await batches.FlushAsync();
        }
        finally
        {
            output.Complete();
        }
    }

    /// <summary>Asks for a point's runs, and returns the samples that they will fill if it has a baseline.</summary>
    private async ValueTask<EffectSamples?> AskAsync(int index, bool isChosen)
    {
        var spec = data.Spec;
        var point = spec.PointAt(index);
        var quota = quotas[point];
        var coarser = spec.CoarserMeshesOf(point.Scenario);
        EffectSamples? samples = null;
        EffectSamples? baselineSamples = null;
        if (spec.BaselineOf(index) is { } baseline)
        {
            samples = new(quota.Count, spec.Times.Length, coarser.Length);
            if (baseline == index)
            {
                baselineSamples = samples;
                KeepIfThereIsRoom(baseline, samples);
            }
            else if (!baselines.TryGetValue(baseline, out baselineSamples))
            {
                baselineSamples = await AskAsync(baseline, isChosen: false);
            }
        }

        var precision = spec.ReplicatesOf(point.Scenario).Precision;
        var result = new PointResult(point, quota, precision, samples, baselineSamples, coarser.Length);
        await AskForRunsAsync(new(result, isChosen), coarser, quota.Count);
        return samples;
    }

    /// <summary>A replicate's runs on all meshes stand together, so that they can be compared and let go.</summary>
    private async ValueTask AskForRunsAsync(FetchedPoint point, Scenario[] coarser, int replicates)
    {
        var scenario = point.Result.Point.Scenario;
        if (coarser.Length == 0)
        {
            await batches.AskAsync(point, scenario, 0, replicates);
            return;
        }

        for (int replicate = 0; replicate < replicates; replicate++)
        {
            for (int mesh = 0; mesh < coarser.Length; mesh++)
            {
                await batches.AskAsync(point with { CoarserMesh = mesh }, coarser[mesh], replicate, replicate + 1);
            }

            await batches.AskAsync(point, scenario, replicate, replicate + 1);
        }
    }

    private void KeepIfThereIsRoom(int baseline, EffectSamples samples)
    {
        if (baselineBytes < MostBaselineBytes && baselines.TryAdd(baseline, samples))
        {
            baselineBytes += samples.Bytes;
        }
    }
}
