using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>Gathers the runs of many points into few reads, each small enough to hold in memory.</summary>
/// <typeparam name="TOwner">What the reader wants a run for.</typeparam>
/// <param name="data">The sweep.</param>
/// <param name="take">Receives each batch, in the order asked for.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class RunBatches<TOwner>(
    SweepData data, Func<RunBatch<TOwner>, ValueTask> take, CancellationToken cancellation)
{
    private const int MostRuns = 2048;
    private const long MostBytes = 4 << 20;

    private List<string> keys = [];
    private List<TOwner> owners = [];
    private List<int> replicates = [];
    private long bytes;

    /// <summary>
    /// Asks for the replicates of a point from <paramref name="from"/> up to but not including <paramref name="to"/>.
    /// </summary>
    public async ValueTask AskAsync(TOwner owner, Scenario scenario, int from, int to)
    {
        var key = PointKey.Of(scenario, data.Status.NumericsVersion);
        long bytesOfRun = BytesOfRun(scenario);
        for (int replicate = from; replicate < to; replicate++)
        {
            keys.Add(key.Run(replicate));
            owners.Add(owner);
            replicates.Add(replicate);
            bytes += bytesOfRun;
            if (keys.Count == MostRuns || bytes >= MostBytes)
            {
                await FlushAsync();
            }
        }
    }

    /// <summary>Reads all that has been asked for.</summary>
    public async ValueTask FlushAsync()
    {
        cancellation.ThrowIfCancellationRequested();
        if (keys.Count == 0)
        {
            return;
        }

        var runs = await data.Runs.ReadAsync(keys, cancellation);
        var batch = new RunBatch<TOwner>(owners, replicates, runs);

        // The batch keeps its lists, and may still be in use while the next one fills.
        keys = [];
        owners = [];
        replicates = [];
        bytes = 0;
        await take(batch);
    }

    /// <summary>Roughly what a run takes in memory: a profile and two histograms at each time.</summary>
    private static long BytesOfRun(Scenario scenario)
    {
        long cells = scenario.HasRoad ? scenario.Cells : 0;
        long valuesAtEachTime = (cells * Observation.ProfileFieldCount) + (2 * Bins.HeadwayCount);
        return sizeof(double) * valuesAtEachTime * scenario.Times.Length;
    }
}

/// <summary>Runs that were read together, each with its owner and replicate.</summary>
internal sealed record RunBatch<TOwner>(List<TOwner> Owners, List<int> Replicates, StoredRun[] Runs);
