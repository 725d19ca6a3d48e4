using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>What the window, the points and the dispatcher share during one pass over the grid.</summary>
/// <remarks>A submission takes one pass, another after each interruption, and one more to verify its runs.</remarks>
internal sealed class GridPass(Spec spec, string submissionId, int numericsVersion)
{
    private readonly TaskCompletionSource stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>The keys that <see cref="CountsOnce"/> has been asked about.</summary>
    private readonly HashSet<string> counted = [];

    public Spec Spec => spec;

    public string SubmissionId => submissionId;

    public int NumericsVersion => numericsVersion;

    public Task Stopping => stopping.Task;

    public bool IsStopping => stopping.Task.IsCompleted;

    /// <summary>Whether the user stopped it, so that its runs should stop too.</summary>
    public bool IsCancelled { get; private set; }

    /// <summary>True the first time in this pass, for a run that several points may come to want.</summary>
    public bool CountsOnce(string runKey) => counted.Add(runKey);

    /// <summary>Launches no more runs, and leaves those under way for the next pass to find.</summary>
    public void Stop() => stopping.TrySetResult();

    /// <summary>Stops, and has the runs under way stop too.</summary>
    public void Cancel()
    {
        IsCancelled = true;
        Stop();
    }
}
