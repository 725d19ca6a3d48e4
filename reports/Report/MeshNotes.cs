using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// What must be said of the mesh beside the numbers of a road: whether the intervals include its error, and where that
/// is unknown or in doubt.
/// </summary>
public sealed class MeshNotes(Spec spec)
{
    /// <summary>The fewest cells at which bench/run mesh finds the coverage near 95% for well-posed models.</summary>
    private const int FewestTrustedCells = 25;

    private readonly AffectedPoints unknown = new(spec);
    private readonly AffectedPoints notConverging = new(spec);
    private readonly AffectedPoints withoutLimit = new(spec);
    private bool anyOnRoad;
    private bool anyKnown;
    private bool anyKnownOnFewCells;

    /// <summary>The one line on what the intervals cover. Empty if no point is on a road.</summary>
    public string Scope
    {
        get
        {
            if (!anyOnRoad)
            {
                return "";
            }

            if (!spec.ChecksMesh)
            {
                return "These numbers and their intervals leave out the mesh's error, "
                    + "which is often larger than the noise. To include it, set mesh_check: true.";
            }

            if (!anyKnown)
            {
                return $"The intervals leave out the mesh's error: {unknown.Detail}.";
            }

            string included = unknown.Count == 0
                ? "The intervals include the mesh's error."
                : $"The intervals include the mesh's error, except{unknown.Where}{unknown.Example}: {unknown.Detail}.";
            return anyKnownOnFewCells
                ? $"{included} Under {FewestTrustedCells} cells they may hold only 85% of the time."
                : included;
        }
    }

    /// <summary>The reasons to distrust the mesh's error of a number that is shown.</summary>
    public IEnumerable<string> Warnings()
    {
        if (withoutLimit.Count > 0)
        {
            yield return $"No convergence is to be expected{withoutLimit.Where}{withoutLimit.Example}: "
                + $"with assistance the {withoutLimit.Detail} model is ill-posed. "
                + "The mesh's error there is only what these meshes show, and is often too small. "
                + "Compare with the kinetic solver.";
        }

        if (notConverging.Count > 0)
        {
            yield return $"The meshes show no convergence{notConverging.Where}: "
                + $"{notConverging.Detail}{notConverging.Worst}. "
                + "The mesh's error there is a guess, and may be too small. Use more cells.";
        }
    }

    /// <summary>Takes a row with values.</summary>
    public void Add(PointRow row)
    {
        anyOnRoad |= row.IsOnRoad;
        if (!row.IsOnRoad || !spec.ChecksMesh)
        {
            return;
        }

        string[] shown = [PointRow.LocalSpeedVariance, PointRow.Flux, .. Effect.All.Select(effect => effect.Column)];
        var defined = shown.Where(column => row[column].IsDefined).ToList();
        anyKnown |= row[PointRow.Flux].Mesh is not null;
        if (defined.Exists(column => row[column].Mesh is null))
        {
            unknown.Add(row.Point, detail: () => WhyUnknown(row));
        }

        var scenario = row.Point.Scenario;
        anyKnownOnFewCells |= row[PointRow.Flux].Mesh is not null && scenario.Cells < FewestTrustedCells;
        if (!scenario.Solver.HasMeshLimit(scenario))
        {
            withoutLimit.Add(row.Point, detail: () => scenario.Solver.Name);
        }
        else if (defined.Find(column => row[column].Mesh is { Converges: false }) is { } doubtful)
        {
            notConverging.Add(row.Point, detail: () => DescribeSteps(row, doubtful));
        }
    }

    private string DescribeSteps(PointRow row, string column)
    {
        var scenario = row.Point.Scenario;
        int[] coarser = Array.ConvertAll(spec.CoarserMeshesOf(scenario), mesh => mesh.Cells);
        return $"{column} moves more from {coarser[0]} to {scenario.Cells} cells "
            + $"than from {coarser[1]} to {coarser[0]}";
    }

    private static string WhyUnknown(PointRow row)
    {
        var scenario = row.Point.Scenario;
        if (scenario.Cells < CoarserMeshes.FewestCells)
        {
            return $"it takes at least {CoarserMeshes.FewestCells} cells to estimate it";
        }

        if (row.Status == PointStatus.Pending)
        {
            return "its runs are not finished";
        }

        return scenario.HasParticles && row.Replicates == 1
            ? "it takes at least two replicates to tell it from the noise"
            : "a coarser mesh has no value to compare with";
    }
}
