using System.Collections.Concurrent;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// What a sweep shares with its points during one pass over the grid. Points are pinned to their sweep's silo, so they
/// get leases for their runs from it without a message, and vanish with it.
/// </summary>
/// <remarks>A submission takes one pass, another after each interruption, and one more to verify its runs.</remarks>
internal sealed class GridPass(Spec spec, string submissionId, int numericsVersion)
{
    private readonly TaskCompletionSource stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The keys that <see cref="CountsOnce"/> has been asked about.</summary>
    private readonly ConcurrentDictionary<string, bool> counted = [];

    public string Id { get; } = Ids.Fresh();

    public Spec Spec => spec;

    public string SubmissionId => submissionId;

    public int NumericsVersion => numericsVersion;

    public Dispatcher Dispatcher { get; } = new();

    /// <summary>Why some run keeps being interrupted, if one does.</summary>
    public string? InterruptionCause { get; set; }

    public Task Stopping => stopping.Task;

    public bool IsStopping => stopping.Task.IsCompleted;

    /// <summary>Whether the user stopped it, so that its runs should stop too.</summary>
    public bool IsCancelled { get; private set; }

    /// <summary>True the first time in this pass, for a run that several points may come to want.</summary>
    public bool CountsOnce(string runKey) => counted.TryAdd(runKey, true);

    /// <summary>Launches no more runs, and leaves those under way for the next pass to find.</summary>
    public void Stop()
    {
        stopping.TrySetResult();
        Dispatcher.Close();
    }

    /// <summary>Stops, and has the runs under way stop too.</summary>
    public void Cancel()
    {
        IsCancelled = true;
        Stop();
    }
}

/// <summary>The passes under way on this silo, by id.</summary>
internal sealed class GridPasses : ConcurrentDictionary<string, GridPass>;
