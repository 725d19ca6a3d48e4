namespace FtlOrleans.Grains;

/// <summary>Makes the attempts of the runs on this silo.</summary>
internal sealed class Attempts(
    Scheduler scheduler, Counters counters, Store store, IGrainFactory grains, ILocalSiloDetails silo)
{
    /// <summary>An attempt on cell grains where the runs have cells, and in the caller's own turns where not.</summary>
    /// <param name="request">What to compute.</param>
    /// <param name="resumeFrom">The checkpoint of a lone run to go on from, if any.</param>
    public IAttempt Begin(WorkRequest request, string? resumeFrom) => request.Bundle.Road.HasCellGrains()
        ? new RoadAttempt(request, PriorityOf(request), resumeFrom, silo.SiloAddress, grains, store)
        : BeginInOneGrain(request, resumeFrom);

    public IAttempt BeginInOneGrain(WorkRequest request, string? resumeFrom) =>
        new SingleGrainAttempt(request.Bundle, PriorityOf(request), resumeFrom, scheduler, counters, store);

    private static RunPriority PriorityOf(WorkRequest request) => new(request.SubmissionId, DateTime.UtcNow.Ticks);
}
