using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The product of some axes, indexed by arithmetic alone. The solver varies slowest, the closure fastest, and the
/// other axes in their order between them. Each <see cref="Branch"/> uses only some of the axes: it has a point at the
/// first value of an axis that it ignores, and none at the others.
/// </summary>
internal sealed class Product : IGrid
{
    /// <summary>How many of a spec's own parameters vary among the corners. Each would triple their number.</summary>
    private const int MostOwnInCorners = 3;

    private readonly Usage usage;
    private readonly Branch[] branches;

    /// <summary>The axes with several values that vary within a branch.</summary>
    private readonly Parameter[] swept;

    /// <summary>The position of 0 on the axis of p, or −1.</summary>
    private readonly int unassistedPosition;

    public Product(Axes axes, Usage usage)
    {
        Axes = axes;
        this.usage = usage;
        branches = [.. FindBranches()];
        swept = Array.FindAll(axes.Parameters, axis => axes.Length(axis) > 1 && !Branch.IsChosenBy(axis));
        unassistedPosition = axes[Parameter.P]!.IndexOfZero();
        Size = branches.Sum(branch => branch.Size);
    }

    public Axes Axes { get; }

    /// <summary>The number of points, which may be far past what can be indexed.</summary>
    public double Size { get; }

    public int Count => (int)Size;

    public int CountWithParticles => (int)WithParticles.Sum(branch => branch.Size);

    public bool IsPaired => WithParticles.All(branch => unassistedPosition >= 0 && branch.Uses(Parameter.P));

    private IEnumerable<Branch> WithParticles => branches.Where(branch => branch.Uses(Parameter.Particles));

    /// <summary>Whether some point uses an axis.</summary>
    public bool Uses(Parameter axis) => Array.Exists(branches, branch => branch.Uses(axis));

    /// <summary>How many points use all of these axes, once the distributions have been sampled.</summary>
    public double CountUsing(params Parameter[] axes) =>
        branches.Where(branch => axes.All(branch.Uses)).Sum(branch => branch.Size * (branch.Layout?.Points ?? 1));

    /// <summary>The product of each numeric axis' extremes. Whatever is monotone in each axis is worst there.</summary>
    public Product Corners()
    {
        var held = Axes.Parameters.Where(axis => axis.IsOwn && Axes[axis]?.Extremes.Count > 1)
            .Skip(MostOwnInCorners)
            .ToHashSet();
        Series? CornersOf(Parameter axis) => Axes[axis] switch
        {
            { } series when held.Contains(axis) => new(series.Place, [series[0]]),
            { } series when axis.Words is null => series.Extremes,
            var all => all,
        };

        return new(new Axes(Axes.Parameters, CornersOf), usage);
    }

    public Coordinates At(int index)
    {
        Span<int> positions = stackalloc int[Axes.Parameters.Length];
        int branch = Locate(index, positions);
        double epsilon = Axes[Parameter.Epsilon]![positions[Parameter.Epsilon.Index]];
        var values = new double[positions.Length];
        foreach (var axis in Axes.Parameters)
        {
            double? given = Axes[axis]?[positions[axis.Index]];
            values[axis.Index] = given ?? axis.FromEpsilon?.Invoke(epsilon) ?? double.NaN;
        }

        return new(branches[branch], values);
    }

    public int? BaselineOf(int index)
    {
        Span<int> positions = stackalloc int[Axes.Parameters.Length];
        int branch = Locate(index, positions);
        if (unassistedPosition < 0 || !branches[branch].Uses(Parameter.P))
        {
            return null;
        }

        positions[Parameter.P.Index] = unassistedPosition;
        return IndexOf(branch, positions);
    }

    public int[] PartnersOf(int baseline)
    {
        if (BaselineOf(baseline) != baseline)
        {
            return [];
        }

        Span<int> positions = stackalloc int[Axes.Parameters.Length];
        int branch = Locate(baseline, positions);
        int[] partners = new int[Axes.Length(Parameter.P)];
        for (int position = 0; position < partners.Length; position++)
        {
            positions[Parameter.P.Index] = position;
            partners[position] = IndexOf(branch, positions);
        }

        return partners;
    }

    private IEnumerable<Branch> FindBranches()
    {
        for (int solver = 0; solver < Axes.Length(Parameter.Solver); solver++)
        {
            for (int closure = 0; closure < Axes.Length(Parameter.Closure); closure++)
            {
                var branch = new Branch(Axes, usage, solver, closure);
                if (closure == 0 || branch.Uses(Parameter.Closure))
                {
                    yield return branch;
                }
            }
        }
    }

    /// <summary>
    /// Finds a point's position on each axis, and returns its branch. The axes are fixed one after another, and
    /// <c>remaining</c> counts each branch's points that agree with what is fixed so far.
    /// </summary>
    private int Locate(int index, Span<int> positions)
    {
        Span<int> remaining = stackalloc int[branches.Length];
        int solver = 0;
        int ofSolver = FixSolver(solver, remaining);
        while (index >= ofSolver)
        {
            index -= ofSolver;
            solver++;
            ofSolver = FixSolver(solver, remaining);
        }

        foreach (var axis in swept)
        {
            var (atFirst, atEachLater) = FixAxis(axis, remaining);
            if (index >= atFirst)
            {
                positions[axis.Index] = 1 + ((index - atFirst) / atEachLater);
                index = (index - atFirst) % atEachLater;
                DropBranchesThatIgnore(axis, remaining);
            }
        }

        // Each branch that is still in play has one point left.
        int branch = 0;
        while (index >= remaining[branch])
        {
            index -= remaining[branch];
            branch++;
        }

        positions[Parameter.Solver.Index] = solver;
        positions[Parameter.Closure.Index] = branches[branch].ClosurePosition;
        return branch;
    }

    /// <summary>The inverse of <see cref="Locate"/>.</summary>
    private int IndexOf(int branch, ReadOnlySpan<int> positions)
    {
        Span<int> remaining = stackalloc int[branches.Length];
        int index = 0;
        for (int earlier = 0; earlier < branches[branch].SolverPosition; earlier++)
        {
            index += FixSolver(earlier, remaining);
        }

        FixSolver(branches[branch].SolverPosition, remaining);
        foreach (var axis in swept)
        {
            var (atFirst, atEachLater) = FixAxis(axis, remaining);
            if (positions[axis.Index] > 0)
            {
                index += atFirst + ((positions[axis.Index] - 1) * atEachLater);
                DropBranchesThatIgnore(axis, remaining);
            }
        }

        // Each earlier branch that is still in play has one point before this one.
        return index + remaining[..branch].Count(1);
    }

    /// <summary>Puts one solver's branches in play, each with all its points, and returns their sum.</summary>
    private int FixSolver(int solverPosition, Span<int> remaining)
    {
        int points = 0;
        for (int branch = 0; branch < remaining.Length; branch++)
        {
            remaining[branch] = branches[branch].SolverPosition == solverPosition ? (int)branches[branch].Size : 0;
            points += remaining[branch];
        }

        return points;
    }

    /// <summary>Fixes an axis, and returns the number of points at its first value and at each later one.</summary>
    private (int AtFirst, int AtEachLater) FixAxis(Parameter axis, Span<int> remaining)
    {
        int atFirst = 0;
        int atEachLater = 0;
        for (int branch = 0; branch < remaining.Length; branch++)
        {
            if (branches[branch].Uses(axis))
            {
                remaining[branch] /= Axes.Length(axis);
                atEachLater += remaining[branch];
            }

            atFirst += remaining[branch];
        }

        return (atFirst, atEachLater);
    }

    /// <summary>Past an axis' first value, the branches that ignore it have no points.</summary>
    private void DropBranchesThatIgnore(Parameter axis, Span<int> remaining)
    {
        for (int branch = 0; branch < remaining.Length; branch++)
        {
            if (!branches[branch].Uses(axis))
            {
                remaining[branch] = 0;
            }
        }
    }
}
