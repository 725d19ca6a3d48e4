using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>A run whose solver has no cells of vehicles, computed in the run grain's own turns.</summary>
internal sealed class SingleGrainAttempt(
    RunRequest request, RunPriority priority, string? resumeFrom, WorkerPool workers, Counters counters, Store store)
    : IAttempt
{
    private const int OnlyPart = 0;

    private Run? run;

    public int Parts => 1;

    public bool MustMove => false;

    public async Task<RunResult?> ContinueAsync(Func<bool> shouldPause)
    {
        double[]? saved = null;
        if (run is null && resumeFrom is not null)
        {
            saved = await store.ReadPartAsync(resumeFrom, OnlyPart);
        }

        while (true)
        {
            using (var slice = await workers.EnterAsync(priority))
            {
                run ??= new(request.Scenario, request.Replicate, saved);
                long before = run.Collisions;
                do
                {
                    run.Advance();
                }
                while (!run.IsFinished && !slice.IsOver);
                counters.Collisions.Add(run.Collisions - before);
            }

            if (run.IsFinished)
            {
                return run.Result;
            }

            if (shouldPause())
            {
                return null;
            }

            await Task.Yield();
        }
    }

    public Task SaveAsync(string checkpointId) => store.WritePartAsync(checkpointId, OnlyPart, run!.Save());

    public void Dispose() => run?.Dispose();
}
