using System.Collections;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The meshes that <c>mesh_check</c> adds to a grid: for each point on a road, those with a half, a quarter and
/// perhaps an eighth of its cells. Where <c>cells</c> is swept, points share meshes. Each is then computed for one of
/// them only: the point that asks for those cells, or else the first that needs them.
/// </summary>
public sealed class CoarserMeshes
{
    public const int MostPerPoint = 3;

    /// <summary>With fewer, the coarsest mesh has under four cells and says nothing of the error.</summary>
    public const int FewestCells = 16;

    /// <summary>A point's own mesh and its coarser ones. Level k has 1/2^k of the cells.</summary>
    private const int Levels = MostPerPoint + 1;

    private readonly IGrid grid;

    /// <summary>By <see cref="IdOf"/>.</summary>
    private readonly BitArray shared;

    internal CoarserMeshes(IGrid grid, bool sweepsCells)
    {
        this.grid = grid;
        shared = new(grid.Count * Levels);
        var seen = sweepsCells ? OwnMeshes() : null;
        for (int index = 0; index < grid.Count; index++)
        {
            var at = grid.At(index);
            int meshes = at.Uses(Parameter.Cells) ? CountFor((int)at[Parameter.Cells]) : 0;
            for (int level = 1; level <= meshes; level++)
            {
                if (seen is null || seen.Add(IdOf(index, level)))
                {
                    Count++;
                    CountWithParticles += at.Uses(Parameter.Particles) ? 1 : 0;
                }
                else
                {
                    shared[IdOf(index, level)] = true;
                }
            }
        }
    }

    /// <summary>How many distinct meshes the check adds.</summary>
    internal int Count { get; }

    internal int CountWithParticles { get; }

    /// <summary>The same point on each coarser mesh, the finer first. None with no road or too few cells.</summary>
    internal static Scenario[] Of(Scenario scenario)
    {
        Scenario At(int level) => scenario.With(Parameter.Cells, CellsAt(scenario.Cells, level));

        return scenario.HasRoad ? [.. Enumerable.Range(1, CountFor(scenario.Cells)).Select(At)] : [];
    }

    /// <summary>
    /// A value can turn round as the mesh is refined, and then three meshes agree though all are off. A fourth shows
    /// that, but one with few cells would overstate every error.
    /// </summary>
    internal static int CountFor(int cells)
    {
        if (cells < FewestCells)
        {
            return 0;
        }

        return CellsAt(cells, MostPerPoint) >= FewestCells ? MostPerPoint : MostPerPoint - 1;
    }

    /// <summary>Whether one of a point's meshes, by its place in <see cref="Of"/>, is computed for another.</summary>
    internal bool IsShared(int index, int mesh) => shared[IdOf(index, mesh + 1)];

    private static int CellsAt(int cells, int level) => cells >> level;

    private static int IdOf(int index, int level) => (index * Levels) + level;

    /// <summary>The grid's own points, in a set that holds ids, since whole points would take much memory.</summary>
    private HashSet<int> OwnMeshes()
    {
        var samePoint = EqualityComparer<int>.Create(
            (one, other) => MeshAt(one).IsSamePoint(MeshAt(other)), id => MeshAt(id).PointHash());
        return Enumerable.Range(0, grid.Count).Select(index => IdOf(index, level: 0)).ToHashSet(samePoint);
    }

    private Coordinates MeshAt(int id)
    {
        var at = grid.At(id / Levels);
        return at.With(Parameter.Cells, CellsAt((int)at[Parameter.Cells], id % Levels));
    }
}
