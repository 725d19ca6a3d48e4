using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// Copies one sweep between two stores, a few thousand runs at a time. The sweep is listed first and gets its status
/// last, so a copy that is interrupted leaves a cancelled sweep that owns all that was written.
/// </summary>
/// <param name="source">Where it is.</param>
/// <param name="target">Where it goes.</param>
/// <param name="sweep">Its status in the source.</param>
public sealed class SweepCopy(IArchive source, ICopyTarget target, SweepStatus sweep)
{
    private const int PointsAtOnce = 1000;
    private const int MostDamagedNamed = 3;
    private const string Deleted = "It was deleted from the copy meanwhile.";

    private readonly List<string> firstDamaged = [];
    private long damaged;
    private long failed;
    private bool isDeleted;

    /// <summary>The finished runs that this copy has written.</summary>
    public long Copied { get; private set; }

    /// <summary>Those that the target held already.</summary>
    public long Held { get; private set; }

    public long Finished => Copied + Held;

    /// <summary>Returns null, or why the target now lacks something. All else is copied even then.</summary>
    /// <param name="onProgress">Called whenever the counts may have grown.</param>
    /// <param name="cancellation">Stops between two writes.</param>
    public async Task<string?> RunAsync(Action onProgress, CancellationToken cancellation)
    {
        if (sweep.Damage is { } damage)
        {
            return damage;
        }

        string json = await source.Spec(sweep.Id).WaitAsync(cancellation);
        if (Ids.OfSweep(new(json, sweep.NumericsVersion)) != sweep.Id)
        {
            return "Its spec does not match its id.";
        }

        await target.Admit(json, sweep.NumericsVersion).WaitAsync(cancellation);
        foreach (var points in ReplicateRange.FirstOf(Spec.ParseStored(json), sweep).Chunk(PointsAtOnce))
        {
            await CopyPointsAsync(points, onProgress, cancellation);
            if (isDeleted)
            {
                return Deleted;
            }
        }

        string? loss = DescribeLoss();
        bool isWhole = loss is null && (sweep.State is SweepState.Done or SweepState.Failed);
        var status = isWhole ? sweep : StatusOfPart(hasGaps: loss is not null);
        return await target.Conclude(status).WaitAsync(cancellation) ? loss : Deleted;
    }

    private async Task CopyPointsAsync(ReplicateRange[] ranges, Action onProgress, CancellationToken cancellation)
    {
        while (ranges.Length > 0)
        {
            HashSet<ReplicateRange> withRuns = [];
            var runs = ranges.SelectMany(range => range.Keys().Select(key => (Range: range, Key: key)));
            foreach (var batch in runs.Chunk(SweepService.KeysPerRequest))
            {
                var found = await CopyRunsAsync(Array.ConvertAll(batch, run => run.Key), onProgress, cancellation);
                if (isDeleted)
                {
                    return;
                }

                withRuns.UnionWith(batch.Where(run => found.Contains(run.Key)).Select(run => run.Range));
                onProgress();
            }

            ranges = [.. ranges.Where(withRuns.Contains).Select(range => range.Next()).OfType<ReplicateRange>()];
        }
    }

    /// <summary>Copies those of these runs that the target lacks, and returns those that either store has.</summary>
    private async Task<HashSet<string>> CopyRunsAsync(string[] keys, Action onProgress, CancellationToken cancellation)
    {
        var holdings = keys.Zip(await target.Holds(keys).WaitAsync(cancellation), (key, held) => (key, held)).ToArray();
        var found = holdings.Where(run => run.held != HeldRun.Nothing).Select(run => run.key).ToHashSet();
        var lacking = Array.FindAll(holdings, run => run.held != HeldRun.Result);
        Held += holdings.Length - lacking.Length;
        while (lacking.Length > 0 && !isDeleted)
        {
            // The source sends as many as fit one message.
            byte[]?[] records = await source.Runs(Array.ConvertAll(lacking, run => run.key)).WaitAsync(cancellation);
            List<PackedRun> news = [];
            foreach (var ((key, held), record) in lacking.Zip(records))
            {
                if (record is not null)
                {
                    found.Add(key);
                }

                if (CheckAndCount(key, record, held) > held)
                {
                    news.Add(new(key, record!));
                }
            }

            if (news.Count > 0)
            {
                isDeleted = !await target.Put(sweep.Id, news).WaitAsync(cancellation);
                onProgress();
            }

            lacking = lacking[records.Length..];
        }

        return found;
    }

    /// <summary>What the source offers of a run, once its record has been checked and decoded.</summary>
    private HeldRun CheckAndCount(string key, byte[]? record, HeldRun held)
    {
        var run = StoreMerger.UnpackIfIntact(record);
        var offered = StoreMerger.KindOf(run);
        if (offered == HeldRun.Result)
        {
            Copied++;
        }
        else if (offered == HeldRun.Failure || held == HeldRun.Failure)
        {
            failed++;
        }
        else if (record is not null && run is null && ++damaged <= MostDamagedNamed)
        {
            firstDamaged.Add($"{RunRecord.Kind}/{key}");
        }

        return offered;
    }

    private string? DescribeLoss()
    {
        const string Cure = "Run its spec again, on either store, to compute what is missing.";
        if (damaged > 0)
        {
            string others = damaged > firstDamaged.Count ? $" and {damaged - firstDamaged.Count:N0} more" : "";
            return $"Damaged, and left out: {string.Join(", ", firstDamaged)}{others}. {Cure}";
        }

        // A running sweep finds for itself what its store has forgotten.
        long missing = sweep.State == SweepState.Running ? 0 : sweep.Runs.Done - Finished;
        return missing > 0 ? $"The source no longer holds {missing:N0} of its finished runs. {Cure}" : null;
    }

    /// <summary>A cancelled sweep, with the runs that the target now holds.</summary>
    private SweepStatus StatusOfPart(bool hasGaps)
    {
        long computed = Math.Min(sweep.Runs.Computed, Finished);
        return sweep with
        {
            State = SweepState.Cancelled,
            PointsDone = hasGaps ? 0 : sweep.PointsDone,
            Runs = new()
            {
                Total = Math.Max(sweep.Runs.Total, Finished + failed),
                Computed = computed,
                Reused = Finished - computed,
                Failed = failed,
            },
        };
    }
}
