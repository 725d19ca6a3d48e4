namespace FtlOrleans.Grains;

/// <summary>Does one piece of work, answers polls about it, and tells it to stop when nobody asks any more.</summary>
internal abstract class ComputingGrain(EngineOptions options, Scheduler scheduler, Store store)
    : DeferredActivationGrain, IComputingGrain
{
    private readonly Dictionary<string, long> lastAskedBySubmission = [];
    private Task? work;
    private bool isDeactivating;

    /// <summary>The memory that the work waits for, if it does.</summary>
    private double? bytesAwaited;

    protected Store Store => store;

    /// <summary>The submissions that the work is stored for.</summary>
    protected HashSet<string> EverAskedBy { get; } = [];

    protected bool ShouldStop =>
        isDeactivating || scheduler.IsDraining || lastAskedBySubmission.Values.All(Polls.HasLapsed);

    public async Task<WorkReport> Await(WorkRequest request)
    {
        if (request.NumericsVersion != options.NumericsVersion)
        {
            DeactivateOnIdle();
            return WorkReport.OfAll(request, RunState.Interrupted);
        }

        // A placement hint would leak into every grain that this one calls.
        RequestContext.Clear();
        lastAskedBySubmission[request.SubmissionId] = Polls.Now;
        EverAskedBy.Add(request.SubmissionId);
        work ??= WorkAsync(request);
        await work.OrPollEnds();
        if (!work.IsCompleted)
        {
            return new(Runs: null, WhyItWaits());
        }

        // The activation goes, so that asking again may place the work elsewhere.
        DeactivateOnIdle();
        try
        {
            await work;
            return new(ReportsFor(request));
        }
        catch (Exception error)
        {
            return WorkReport.OfError(request, error);
        }
    }

    public async Task Release(string submissionId)
    {
        lastAskedBySubmission.Remove(submissionId);
        if (lastAskedBySubmission.Count == 0)
        {
            await LetWorkStopAsync();
            DeactivateOnIdle();
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        isDeactivating = true;
        await LetWorkStopAsync();
    }

    /// <summary>Does the work that the first request asks for, or stops early.</summary>
    protected abstract Task WorkAsync(WorkRequest request);

    /// <summary>What became of the runs, for one of those who ask, once the work is over.</summary>
    protected abstract RunReport[] ReportsFor(WorkRequest request);

    /// <summary>Waits for memory. Returns what to dispose when the runs leave, or null if they must stop.</summary>
    protected async Task<IDisposable?> AdmitAsync(Bundle bundle, bool isShort)
    {
        bytesAwaited = bundle.EstimateBytes();
        var demand = new Scheduler.Demand(bundle.Runs.Length, bytesAwaited.Value, isShort);
        var admission = await scheduler.AdmitAsync(demand, giveUp: () => ShouldStop);
        bytesAwaited = null;
        return admission;
    }

    private string? WhyItWaits()
    {
        if (store.WhyWaiting is { } trouble)
        {
            return $"{trouble} (seen from the silo at {GrainContext.Address.SiloAddress!.Endpoint})";
        }

        return bytesAwaited is { } bytes ? scheduler.ExplainWait(bytes) : null;
    }

    private async Task LetWorkStopAsync()
    {
        if (work is not null)
        {
            await work.OrPollEnds();
        }
    }
}
