using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>One submitted spec, by its id.</summary>
[Alias("sweep")]
internal interface ISweepGrain : IGrainWithStringKey
{
    /// <summary>Starts a new submission from the first point, unless one is under way.</summary>
    [ResponseTimeout("00:01:00")]
    Task<SweepStatus> Submit();

    /// <summary>Resumes a running sweep that has lost its coordinator, and says whether the sweep is running.</summary>
    Task<bool> Wake();

    [ResponseTimeout("00:01:00")]
    Task Cancel();

    /// <summary>Its progress, for the dashboard's grain-state page. It changes nothing.</summary>
    Task<SweepStatus?> GetState();
}
