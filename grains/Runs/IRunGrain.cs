namespace FtlOrleans.Grains;

/// <summary>
/// One run that goes alone. Its key is the run's key in the store, so sweeps that want the same run meet here.
/// </summary>
[Alias("run2")]
internal interface IRunGrain : IComputingGrain;
