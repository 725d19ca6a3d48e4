namespace FtlOrleans.Grains;

/// <summary>What becomes of a sweep when a command stops waiting for it.</summary>
public enum SweepFate
{
    /// <summary>It had ended already.</summary>
    Ended,

    Cancelled,

    /// <summary>It is left running for another command that waits for it.</summary>
    Awaited,

    /// <summary>It is left running for whoever started it, although they do not wait for it.</summary>
    StartedByAnother,

    /// <summary>It is left running, since the command only watched it.</summary>
    LeftRunning,
}

/// <summary>
/// Who wants a sweep, so that Ctrl-C cancels only what nobody else does. Whoever started it counts until they give it
/// up. Any other command counts while it keeps saying that it waits, so that one that was killed is soon forgotten.
/// </summary>
internal static class SweepWaiters
{
    private const long ForgottenAfterMilliseconds = 10_000;

    /// <summary>Keeps the record small. A sweep with so many waiters is safe without one more.</summary>
    private const int MostWaiters = 100;

    /// <summary>Stands for all who submitted it and do not wait: a program, a page or a detached run.</summary>
    private static readonly Waiter Absent = new(Id: "", HasStarted: true, LastHeard: 0);

    private static long Now => DateTimeOffset.UtcNow.ToUnixTimeMilliseconds();

    /// <summary>The waiters of a new submission, by a command or, for null, by someone who does not wait.</summary>
    public static Waiter[] StartedBy(string? waiter) =>
        [waiter is null ? Absent : new(waiter, HasStarted: true, Now)];

    public static Waiter[] AllWaiters(this SweepRecord record) => record.Waiters ?? [Absent];

    /// <summary>Notes that a command waits now or, for null, that someone wants the sweep without waiting.</summary>
    public static SweepRecord WithWaiter(this SweepRecord record, string? waiter)
    {
        bool hasStarted = record.AllWaiters().Any(known => known.Id == waiter && known.HasStarted);
        var added = waiter is null ? Absent : new(waiter, hasStarted, Now);
        Waiter[] all = [.. record.OthersThan(added.Id), added];
        return record with { Waiters = [.. all.OrderByDescending(known => known.HasStarted).Take(MostWaiters)] };
    }

    public static SweepRecord WithoutWaiter(this SweepRecord record, string waiter) =>
        record with { Waiters = record.OthersThan(waiter) };

    /// <summary>What is to become of a running sweep if this command goes.</summary>
    public static SweepFate FateWithout(this SweepRecord record, string waiter, bool mayCancel)
    {
        var others = record.OthersThan(waiter);
        if (others.Any(IsWaiting))
        {
            return SweepFate.Awaited;
        }

        if (others.Length > 0)
        {
            return SweepFate.StartedByAnother;
        }

        return mayCancel ? SweepFate.Cancelled : SweepFate.LeftRunning;
    }

    public static bool WasLeftTo(this SweepRecord record, string waiter)
    {
        var waiters = record.AllWaiters();
        return waiters.Any(known => known.Id == waiter) && !waiters.Any(known => known.HasStarted);
    }

    private static bool IsWaiting(Waiter waiter) => Now - waiter.LastHeard < ForgottenAfterMilliseconds;

    private static Waiter[] OthersThan(this SweepRecord record, string waiter) =>
        Array.FindAll(record.AllWaiters(), known => known.Id != waiter && (known.HasStarted || IsWaiting(known)));
}
