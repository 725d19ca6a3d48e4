using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>One submitted spec, by its id.</summary>
[Alias("sweep2")]
internal interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>Starts a new submission from the first point, unless one is under way.</summary>
    /// <param name="waiter">The command that will wait for it, if one will.</param>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> Submit(string? waiter);

    Task KeepWaiting(string waiter);

    Task<SweepFate> StopWaiting(string waiter, bool mayCancel);

    /// <summary>Resumes a running sweep that has lost its coordinator, and says whether the sweep is running.</summary>
    Task<bool> Wake();

    [ResponseTimeout("00:01:00")]
    Task Cancel();

    /// <summary>Its progress, for the dashboard's grain-state page. It changes nothing.</summary>
    Task<SweepStatus?> GetState();
}
