namespace FtlOrleans.Tests;

/// <summary>
/// Tests whose silos probe each other. They run by themselves, since a starved silo is evicted like a lost one.
/// </summary>
[CollectionDefinition(DisableParallelization = true)]
public sealed class Alone;
