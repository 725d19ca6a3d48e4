using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// The link from a cell to the one it feeds. One call is in flight at a time, and batches made meanwhile share the next.
/// The answer says how far the neighbour has come, which keeps this cell at most <paramref name="lead"/> steps ahead of it.
/// </summary>
/// <param name="neighbour">The cell downstream, or null at the end of an open road.</param>
/// <param name="lead">How far ahead this cell may get: 0 where it must see its neighbour's density in the same step.</param>
/// <param name="next">The first step whose batch is still to come.</param>
/// <param name="steps">The steps of the whole run.</param>
internal sealed class Outlet(ICellGrain? neighbour, int lead, long next, long steps)
{
    private readonly List<Batch> unsent = [];
    private bool sending;

    public Receipt Receipt { get; private set; } = Receipt.None;

    public bool MayAdvance => neighbour is null || next == steps || Receipt.Step >= next - lead;

    public bool IsFlushed => unsent.Count == 0 && !sending;

    public bool HasToSend(bool paused) => !sending && (unsent.Count > 0 || !(paused || MayAdvance));

    public void Add(Batch batch)
    {
        next++;
        if (neighbour is not null)
        {
            unsent.Add(batch);
        }
    }

    public async Task SendAsync()
    {
        var handover =
            new Handover(next - unsent.Count, new int[unsent.Count], new double[unsent.Count][], next == steps ? -1 : next - lead);
        for (int i = 0; i < unsent.Count; i++)
        {
            (handover.Counts[i], handover.Vehicles[i]) = unsent[i];
        }

        unsent.Clear();
        sending = true;
        Receipt = await neighbour!.Receive(handover);
        sending = false;
    }
}
