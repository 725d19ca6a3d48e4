using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>
/// Compares a point's runs with those on its coarser meshes, as they stream past. For each replicate, the coarser runs
/// come first.
/// </summary>
internal sealed class MeshComparison(int coarserMeshes, int times, bool exact)
{
    /// <summary>The coarser runs of the replicate that is being read; null where one is missing.</summary>
    private readonly RunResult?[] latest = new RunResult?[coarserMeshes];

    /// <summary>For each coarser mesh, its totals at each time.</summary>
    private readonly TimeTotals[]?[] totals = new TimeTotals[coarserMeshes][];

    /// <summary>By time and statistic.</summary>
    private MeshSteps[,]? steps;

    /// <summary>Whether a coarser run has yet to end.</summary>
    public bool IsPending { get; private set; }

    public void AddCoarser(int mesh, StoredRun run)
    {
        IsPending |= run is { Result: null, Failure: null };
        latest[mesh] = run.Result;
        if (run.Result is not { Observations: var observations })
        {
            return;
        }

        totals[mesh] ??= Array.ConvertAll(observations, observation => new TimeTotals(observation.Profile.Length));
        for (int time = 0; time < times; time++)
        {
            totals[mesh]![time].Add(observations[time]);
        }
    }

    /// <summary>Takes the point's own run of the same replicate.</summary>
    public void Add(RunResult run)
    {
        if (Array.Exists(latest, coarser => coarser is null))
        {
            return;
        }

        RunResult[] onEachMesh = [run, .. latest.OfType<RunResult>()];
        steps ??= new MeshSteps[times, Statistic.All.Count];
        for (int time = 0; time < times; time++)
        {
            foreach (var statistic in Statistic.All)
            {
                steps[time, statistic.Index].Add([.. onEachMesh.Select(mesh => mesh.Observations[time][statistic])]);
            }
        }
    }

    public MeshError? ErrorOf(int time, Statistic statistic) => steps?[time, statistic.Index].ToError(exact);

    /// <summary>The error of a profile at one place, from three meshes whose noises count as independent.</summary>
    /// <param name="time">The time.</param>
    /// <param name="place">As a share of the road's length.</param>
    /// <param name="field">The profile.</param>
    /// <param name="value">The point's own value there.</param>
    public MeshError? ErrorOf(int time, double place, ProfileField field, Estimate value)
    {
        if (totals is not [{ } half, { } quarter, ..])
        {
            return null;
        }

        var onHalf = ValueAt(half[time], place, field);
        var onQuarter = ValueAt(quarter[time], place, field);
        return MeshError.Of(value.Mean, Step(value, onHalf), Step(onHalf, onQuarter), Estimate.Undefined);
    }

    private static Estimate Step(Estimate finer, Estimate coarser) =>
        new(finer.Mean - coarser.Mean, double.Hypot(finer.Error, coarser.Error), Math.Min(finer.Count, coarser.Count));

    /// <summary>Linear between the centres of two cells. If one is empty, the other's value stands.</summary>
    private Estimate ValueAt(TimeTotals mesh, double place, ProfileField field)
    {
        Estimate In(int cell) => mesh.Profile[(cell * Observation.ProfileFieldCount) + (int)field].ToEstimate(exact);

        int cells = mesh.Profile.Length / Observation.ProfileFieldCount;
        double centres = Math.Clamp((place * cells) - 0.5, 0, cells - 1);
        var before = In((int)Math.Floor(centres));
        var after = In((int)Math.Ceiling(centres));
        if (!before.IsDefined || !after.IsDefined)
        {
            return before.IsDefined ? before : after;
        }

        double share = centres - Math.Floor(centres);
        return new(
            double.Lerp(before.Mean, after.Mean, share),
            double.Lerp(before.Error, after.Error, share),
            Math.Min(before.Count, after.Count));
    }
}
