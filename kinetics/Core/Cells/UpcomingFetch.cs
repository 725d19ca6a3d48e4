using System.Runtime.CompilerServices;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Brings what is <see cref="Upcoming"/> into cache during a move, which waits for the divider and so has time for it.
/// A bundle's vehicles and batches are too many to stay there from one turn to the next.
/// </summary>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal ref struct UpcomingFetch(Upcoming upcoming, BatchBuffer leavers)
{
    private Prefetcher arriving = new(upcoming.Batch);
    private Prefetcher roomForLeavers = new(leavers.Room);
    private Prefetcher nextHeadways = new(upcoming.Vehicles is null ? [] : upcoming.Vehicles.Headways);
    private Prefetcher nextKeys = new(upcoming.Vehicles is null ? [] : upcoming.Vehicles.Keys);

    /// <summary>
    /// Keeps pace with one block of <see cref="LaneList"/>. That gets batches of up to a sixth of the cell, and a next
    /// cell as full as this one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance()
    {
        arriving.Advance(lines: 2);
        roomForLeavers.Advance(lines: 2);
        nextHeadways.Advance(lines: 4);
        nextKeys.Advance(lines: 4);
    }
}
