using System.Collections.Concurrent;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// What a sweep shares with its points during one pass over the grid. Points are pinned to their sweep's silo, so they
/// take places for their runs from it without a message, and vanish with it.
/// </summary>
internal sealed class Pass(Spec spec, string origin, int numericsVersion)
{
    private readonly TaskCompletionSource stopping = new(TaskCreationOptions.RunContinuationsAsynchronously);

    public string Id { get; } = Names.Fresh();

    public Spec Spec => spec;

    public string Origin => origin;

    public int NumericsVersion => numericsVersion;

    public Dispatcher Dispatcher { get; } = new();

    /// <summary>Why some run keeps being interrupted, if one does.</summary>
    public string? Trouble { get; set; }

    public Task Stopping => stopping.Task;

    public bool IsStopping => stopping.Task.IsCompleted;

    /// <summary>Whether the user stopped it, so that its runs should stop too.</summary>
    public bool IsCancelled { get; private set; }

    public void Stop(bool cancel)
    {
        IsCancelled |= cancel;
        stopping.TrySetResult();
        Dispatcher.Close();
    }
}

/// <summary>The passes under way on this silo, by id.</summary>
internal sealed class Passes : ConcurrentDictionary<string, Pass>;
