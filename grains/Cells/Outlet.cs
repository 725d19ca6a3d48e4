using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// The link from a cell to the one it feeds. One call is in flight at a time, and trains made meanwhile share the
/// next. The answer says how far that cell has come, which keeps this one at most <paramref name="lead"/> steps ahead.
/// </summary>
/// <param name="downstream">The cell that it feeds, or null at the end of an open road.</param>
/// <param name="isRemote">Whether that cell is across the network.</param>
/// <param name="lead">How far ahead this cell may get: 0 where it must see the other's density in each step.</param>
/// <param name="nextStep">The first step whose batches are still to come.</param>
/// <param name="totalSteps">The steps of the whole run.</param>
internal sealed class Outlet(ICellGrain? downstream, bool isRemote, int lead, long nextStep, long totalSteps)
    : IDisposable
{
    // The train that is being loaded: the run whose turn it is, those before it, and the end of each batch.
    private readonly BatchBuffer loading = new();
    private readonly List<double[]> loaded = [];
    private readonly List<int> ends = [];

    private readonly List<Train> unsent = [];
    private bool isSending;

    /// <summary>The furthest that the cell downstream is known to have come.</summary>
    public Receipt Receipt { get; private set; } = Receipt.None;

    /// <summary>The first step that this cell may not make yet.</summary>
    public long StepBarred => downstream is null || HasLastBatch ? long.MaxValue : Receipt.Step + lead + 1;

    /// <summary>Whether the cell downstream has come far enough for this one to make another step.</summary>
    public bool MayAdvance => nextStep < StepBarred;

    public bool IsFlushed => unsent.Count == 0 && !isSending;

    private bool HasLastBatch => nextStep == totalSteps;

    /// <summary>Whether a call is due: to deliver trains, or with none, to get a newer receipt.</summary>
    public bool HasToSend(bool isPaused)
    {
        if (isSending)
        {
            return false;
        }

        return unsent.Count > 0 || (!isPaused && !MayAdvance);
    }

    /// <summary>Moves a cell's vehicles, and loads those that leave. Returns how many.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int LoadFrom(Cell cell, Upcoming upcoming)
    {
        int leaving = cell.Move(loading, upcoming);
        ends.Add(loading.Length);
        return leaving;
    }

    /// <summary>Ends a run's part of the train.</summary>
    public void CloseRun(bool isLast)
    {
        // With no lead a train is one step, which is too little for an array of each run's own.
        if (lead == 0 && !isLast)
        {
            return;
        }

        if (isRemote || downstream is null)
        {
            // A pooled array has room to spare, which the network need not carry.
            loaded.Add(downstream is null ? [] : loading.Packed.ToArray());
            loading.Clear();
        }
        else
        {
            loaded.Add(loading.Take());
        }
    }

    /// <summary>Makes a train of what is loaded, which is the same steps for each run.</summary>
    public void CloseTrain(int runs)
    {
        int steps = ends.Count / runs;
        if (downstream is not null && steps > 0)
        {
            unsent.Add(new(nextStep, steps, [.. ends], [.. loaded]));
        }

        nextStep += steps;
        loaded.Clear();
        ends.Clear();
    }

    public async Task SendAsync()
    {
        // After its last batch a cell waits for nothing, so any receipt will do.
        long answerAt = HasLastBatch ? Receipt.None.Step : nextStep - lead;
        var handover = new Handover([.. unsent], answerAt);
        unsent.Clear();

        isSending = true;
        var receipt = await downstream!.Receive(handover);
        isSending = false;
        if (receipt.Step > Receipt.Step)
        {
            Receipt = receipt;
        }
    }

    public void Dispose() => loading.Dispose();
}
