using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>A sweep that is recorded as running, although whatever ran it has gone.</summary>
public static class Interruption
{
    /// <summary>What <see cref="SweepStatus.Waiting"/> says of such a sweep.</summary>
    public const string Cause = "interrupted: nothing is computing it. Run its spec again to go on";

    public static SweepStatus AsInterrupted(this SweepStatus running) =>
        running with { Waiting = Cause, SecondsLeft = null, Runs = running.Runs with { Running = 0 } };
}
