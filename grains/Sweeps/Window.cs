using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Walks a grid with just enough points in flight to fill the cluster. Points end in any order, but the cursor passes them
/// in order, so the cursor and one tally are all that a recovery needs.
/// </summary>
internal sealed class Window(Pass pass, int cursor, Tally settled, Func<int, IPointGrain> pointAt)
{
    /// <summary>How far the window may run ahead of one slow point.</summary>
    private const int LongestSpan = 16_384;

    private readonly Queue<Slot> slots = new();
    private readonly Signal changed = new();
    private int inFlight;
    private double weight;
    private Exception? fault;

    public int Cursor { get; private set; } = cursor;

    public Tally Settled { get; private set; } = settled;

    public Tally Progress => slots.Aggregate(Settled, (sum, slot) => sum + slot.Tally);

    private int Next => Cursor + slots.Count;

    private bool HasRoom =>
        Next < pass.Spec.Points && slots.Count < LongestSpan && (inFlight < 2 * pass.Dispatcher.Room || weight < 2 * pass.Dispatcher.Room);

    /// <summary>Looks again for room, after the cluster has changed or the pass was stopped.</summary>
    public void Nudge() => changed.Raise();

    /// <summary>Ends when every point has, or when the pass is stopping and its points have let go of their runs.</summary>
    public async Task RunAsync()
    {
        while (pass.IsStopping ? inFlight > 0 : Cursor < pass.Spec.Points)
        {
            var change = changed.Next;
            while (!pass.IsStopping && HasRoom)
            {
                var slot = new Slot(Next);
                slots.Enqueue(slot);
                _ = FollowAsync(slot);
            }

            await change;
            for (; slots.TryPeek(out var first) && first.IsFinished; Cursor++)
            {
                Settled += slots.Dequeue().Tally;
            }
        }

        if (fault is not null)
        {
            throw new InfrastructureException(fault.Message, fault);
        }
    }

    private async Task FollowAsync(Slot slot)
    {
        var scenario = pass.Spec.PointAt(slot.Index).Scenario;
        double own = pass.Spec.ReplicatesOf(scenario).Min * Dispatcher.Weight(scenario.Solver.Estimate(scenario).Seconds);
        (inFlight, weight) = (inFlight + 1, weight + own);
        try
        {
            var point = pointAt(slot.Index);
            for (bool ended = ReplicateRule.GroupOf(pass.Spec, slot.Index).Length == 0; !ended;)
            {
                (ended, slot.Tally) = await point.Await(pass.Id, slot.Index);
            }

            slot.IsFinished = !pass.IsStopping;
        }
        catch (Exception error)
        {
            fault ??= pass.IsStopping ? null : error;
            pass.Stop(cancel: false);
        }

        (inFlight, weight) = (inFlight - 1, weight - own);
        changed.Raise();
    }

    private sealed record Slot(int Index)
    {
        public Tally Tally { get; set; } = Tally.Zero;

        public bool IsFinished { get; set; }
    }
}
