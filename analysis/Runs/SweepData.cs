using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>All that is needed to write or show a sweep's results as they stand.</summary>
public sealed record SweepData(Spec Spec, SweepStatus Status, IRunSource Runs);
