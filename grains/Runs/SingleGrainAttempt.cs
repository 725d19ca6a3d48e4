using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Runs that have no cells of vehicles, computed one after the other in the caller's own turns.</summary>
internal sealed class SingleGrainAttempt(
    Bundle bundle, RunPriority priority, string? resumeFrom, Scheduler scheduler, Counters counters, Store store)
    : IAttempt
{
    private const int OnlyPart = 0;

    private readonly List<RunResult> results = [];
    private Run? run;

    public int Parts => 1;

    public bool MustMove => false;

    private bool IsFinished => results.Count == bundle.Runs.Length;

    public async Task<RunResult[]?> ContinueAsync(Func<bool> shouldPause)
    {
        double[]? saved = null;
        if (run is null && resumeFrom is not null)
        {
            saved = await store.ReadPartAsync(resumeFrom, OnlyPart);
        }

        while (true)
        {
            using (var slice = await scheduler.TakeWorkerAsync(priority))
            {
                do
                {
                    Advance(saved);
                }
                while (!IsFinished && !slice.IsOver);
            }

            if (IsFinished)
            {
                return [.. results];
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

    /// <summary>Does a few milliseconds of the run whose turn it is.</summary>
    private void Advance(double[]? saved)
    {
        var input = bundle.Runs[results.Count];
        run ??= new(input.Scenario, input.Replicate, saved);
        long before = run.Collisions;
        run.Advance();
        counters.Collisions.Add(run.Collisions - before);
        if (run.IsFinished)
        {
            results.Add(run.Result);
            run.Dispose();
            run = null;
        }
    }
}
