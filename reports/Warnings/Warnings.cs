using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The table of warnings, and what they have found in one sweep.</summary>
internal sealed class Warnings(Spec spec)
{
    /// <summary>In the order in which they are told. docs/results.md lists them.</summary>
    private readonly Warning[] kinds =
    [
        // Work that is not complete.
        new FailedRuns(spec),
        new PendingRuns(spec),
        new PrecisionMissed(spec),
        new PrecisionUndefined(spec),
        new OneReplicate(spec),

        // States outside the model.
        new PastTheJam(spec),
        new DeltaShock(spec),
        new UnstableEdge(spec),
        new ClampedDensity(spec),
        new EmptiedRoad(spec),
        .. Effect.All.Select(effect => new UndefinedEffect(spec, effect)),

        // Drift and noise.
        new StillDrifting(spec),
        new DriftUnknown(spec),
        .. Effect.All.Select(effect => new WithinNoise(spec, effect)),

        // Errors that an interval leaves out.
        new FewVehicles(spec),
        new HeavyTail(spec),
        new HeadwayOfAFew(spec),
        new ClosureFarOff(spec),
    ];

    /// <summary>Takes a finished replicate. A point's replicates come together, just before the point.</summary>
    public void AddRun(Point point, RunResult run)
    {
        foreach (var kind in kinds)
        {
            kind.CheckRun(point, run);
        }
    }

    public void Add(PointResult result, PointRow row)
    {
        foreach (var kind in kinds)
        {
            if (kind.AppliesTo(result))
            {
                kind.Check(result, row);
            }
        }
    }

    /// <summary>Those that bear on what is shown or asked for.</summary>
    public List<string> Raised() => Describe(kind => kind.IsRaised);

    /// <summary>The rest, which only the manifest holds.</summary>
    public List<string> Minor() => Describe(kind => !kind.IsRaised);

    private List<string> Describe(Func<Warning, bool> isWanted) =>
        [.. kinds.Where(kind => kind.IsFound && isWanted(kind)).Select(kind => kind.Describe())];
}
