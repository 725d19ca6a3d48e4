using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>A run whose solver has no cells of vehicles, computed in the run grain's own turns.</summary>
internal sealed class SingleAttempt(RunRequest request, Claim claim, string? from, WorkerPool workers, Counters counters, Store store)
    : IAttempt
{
    private Run? run;

    public int Parts => 1;

    public bool MustMove => false;

    public async Task<RunResult?> ContinueAsync(Func<bool> shouldPause)
    {
        double[]? saved = run is null && from is not null ? await store.ReadPartAsync(from, 0) : null;
        while (true)
        {
            using (var slice = await workers.EnterAsync(claim))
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

            if (run.IsFinished || shouldPause())
            {
                return run.IsFinished ? run.Result : null;
            }

            await Task.Yield();
        }
    }

    public Task SaveAsync(string checkpoint) => store.WritePartAsync(checkpoint, 0, run!.Save());

    public void Dispose() => run?.Dispose();
}
