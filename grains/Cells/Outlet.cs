using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// The link from a cell to the one it feeds. One call is in flight at a time, and batches made meanwhile share the
/// next. The answer says how far that cell has come, which keeps this one at most <paramref name="lead"/> steps ahead.
/// </summary>
/// <param name="downstream">The cell that it feeds, or null at the end of an open road.</param>
/// <param name="lead">How far ahead this cell may get: 0 where it must see the other's density in each step.</param>
/// <param name="nextStep">The first step whose batch is still to come.</param>
/// <param name="totalSteps">The steps of the whole run.</param>
internal sealed class Outlet(ICellGrain? downstream, int lead, long nextStep, long totalSteps)
{
    private readonly List<Batch> unsent = [];
    private bool isSending;

    /// <summary>The last answer from downstream.</summary>
    public Receipt Receipt { get; private set; } = Receipt.None;

    /// <summary>Whether the cell downstream has come far enough for this one to make another step.</summary>
    public bool MayAdvance => downstream is null || HasLastBatch || Receipt.Step >= StepAwaited;

    public bool IsFlushed => unsent.Count == 0 && !isSending;

    private bool HasLastBatch => nextStep == totalSteps;

    private long StepAwaited => nextStep - lead;

    /// <summary>Whether a call is due: to deliver batches, or with none, to get a newer receipt.</summary>
    public bool HasToSend(bool isPaused)
    {
        if (isSending)
        {
            return false;
        }

        return unsent.Count > 0 || (!isPaused && !MayAdvance);
    }

    public void Add(Batch batch)
    {
        nextStep++;
        if (downstream is not null)
        {
            unsent.Add(batch);
        }
    }

    public async Task SendAsync()
    {
        var handover = TakeUnsent();
        isSending = true;
        Receipt = await downstream!.Receive(handover);
        isSending = false;
    }

    private Handover TakeUnsent()
    {
        var counts = new int[unsent.Count];
        var vehicles = new double[unsent.Count][];
        for (int i = 0; i < unsent.Count; i++)
        {
            (counts[i], vehicles[i]) = unsent[i];
        }

        long firstStep = nextStep - unsent.Count;
        unsent.Clear();

        // After its last batch a cell waits for nothing, so any receipt will do.
        long answerAt = HasLastBatch ? Receipt.None.Step : StepAwaited;
        return new(firstStep, counts, vehicles, answerAt);
    }
}
