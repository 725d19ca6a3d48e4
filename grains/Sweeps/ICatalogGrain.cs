using FtlOrleans.Contracts;
using Orleans.CodeGeneration;

namespace FtlOrleans.Grains;

/// <summary>What changes the set of sweeps. Every call may be repeated.</summary>
public interface ICatalog
{
    /// <summary>Checks a spec, and starts or joins its sweep. No command's Ctrl-C then cancels it.</summary>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> Submit(string spec);

    /// <summary>The same for a command that will wait for the sweep, under a random id of its own.</summary>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> SubmitFor(string spec, string waiter);

    /// <summary>Says that a command waits for a sweep. It must say so every few seconds.</summary>
    Task KeepWaiting(string id, string waiter);

    /// <summary>Says that it waits no longer. If it may, it cancels a sweep that nobody else wants.</summary>
    Task<SweepFate> StopWaiting(string id, string waiter, bool mayCancel);

    [ResponseTimeout("00:01:00")]
    Task Cancel(string id);

    /// <summary>Starts or continues the removal of a sweep, and says after one poll whether it is complete.</summary>
    Task<bool> Delete(string id);

    /// <summary>Resumes one interrupted sweep.</summary>
    Task Wake(string id);
}

/// <summary>
/// The catalog, with what only silos ask of it. Older silos and clients call it and the archive, so the methods of
/// these two keep their signatures. Every other grain takes a new name when its messages change.
/// </summary>
/// <remarks>
/// A call with a higher version makes Orleans move the grain to a silo that has that version. So the first updated
/// silo takes over the catalog, and its coordinators then take each sweep's record from the old ones.
/// </remarks>
[Alias("catalog"), Version(1)]
public interface ICatalogGrain : IGrainWithIntegerKey, ICatalog
{
    /// <summary>Resumes every interrupted sweep and removal.</summary>
    Task WakeAll();

    /// <summary>Sets a reminder that calls <see cref="WakeAll"/>, so that a cluster recovers with no client.</summary>
    Task KeepAwake();
}
