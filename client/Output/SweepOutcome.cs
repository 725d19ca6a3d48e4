using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary>How a command ends once its sweep has.</summary>
internal static class SweepOutcome
{
    /// <summary>Says how a sweep has ended, and returns the exit code for it.</summary>
    public static int Report(SweepStatus status, bool quiet)
    {
        if (!quiet || status.State != SweepState.Done || status.Damage is not null)
        {
            Terminal.Note(SweepText.Outcome(status));
        }

        foreach (string failure in SweepText.Failures(status))
        {
            Terminal.Note(failure);
        }

        if (status.State == SweepState.Cancelled)
        {
            return ExitCode.Interrupted;
        }

        return status.Runs.Failed > 0 || status.Damage is not null ? ExitCode.Failed : ExitCode.Done;
    }
}
