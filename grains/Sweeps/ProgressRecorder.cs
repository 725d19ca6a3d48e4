using System.Diagnostics;
using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>Writes the progress of one pass to its sweep's record, for clients and for recovery.</summary>
/// <param name="entry">The sweep's record.</param>
/// <param name="pass">The pass under way.</param>
/// <param name="window">How far it has come.</param>
/// <param name="dispatcher">What it has under way.</param>
/// <param name="store">Says whether it holds the work up.</param>
/// <param name="counters">Gets the same counts.</param>
/// <param name="isVerifying">Whether it only looks for lost runs, so that the recorded counts stand still.</param>
internal sealed class ProgressRecorder(
    Store.Entry<SweepRecord> entry,
    GridPass pass,
    PointWindow window,
    Dispatcher dispatcher,
    Store store,
    SweepCounters counters,
    bool isVerifying)
{
    /// <summary>The record is written this often even without news, to show that the sweep has a coordinator.</summary>
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(5);

    private readonly SweepRecord atStart = entry.Value!;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private readonly Forecast forecast = Forecast.Of(pass.Spec);

    /// <summary>Writes the record if there is news, or a heartbeat is due.</summary>
    public async Task RecordAsync(bool passHasEnded)
    {
        var record = Current();
        counters.Update(record.Progress);

        var written = entry.Value!;
        bool hasChanged = record.Progress != written.Progress || record.Waiting != written.Waiting;
        if (passHasEnded || pass.IsCancelled || hasChanged || written.Age() > Heartbeat)
        {
            double? secondsLeft = record.Waiting is null
                ? forecast.SecondsLeft(pass.Spec, record.Progress, record.Seconds, dispatcher.Workers)
                : null;
            await entry.UpdateAsync(latest => record.UpdatedNow() with
            {
                SecondsLeft = secondsLeft,
                Waiters = latest.Waiters,
            });
        }
    }

    private SweepRecord Current()
    {
        string? waiting = store.WhyWaiting ?? dispatcher.WhyItWaits;
        var record = atStart with { Seconds = atStart.Seconds + clock.Elapsed.TotalSeconds, Waiting = waiting };
        if (!isVerifying)
        {
            record = record with { Cursor = window.Cursor, Settled = window.Settled, Progress = dispatcher.Progress };
        }

        // Large runs take a while to save themselves, and after Ctrl-C the process does not wait for that.
        return pass.IsCancelled ? record with { State = SweepState.Cancelled } : record;
    }
}
