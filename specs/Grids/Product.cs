using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The product of some axes, indexed by arithmetic alone. Each solver and closure is a branch that uses only some of the
/// axes: it has a point at the first value of an axis that it ignores, and none at the others.
/// </summary>
internal sealed class Product : IGrid
{
    private static readonly Scenario Unscaled = new() { Solver = "" };

    private readonly Series?[] axes;
    private readonly bool hasInitial;
    private readonly Branch[] branches;
    private readonly int zeroP;

    public Product(Series?[] axes, bool hasInitial)
    {
        (this.axes, this.hasInitial) = (axes, hasInitial);
        List<Branch> found = [];
        for (int solver = 0; solver < Length(Axis.Solver); solver++)
        {
            for (int closure = 0; closure < Length(Axis.Closure); closure++)
            {
                var branch = BranchAt(solver, closure);
                if (closure == 0 || branch.Uses(Axis.Closure))
                {
                    found.Add(branch);
                    Size += branch.Size;
                    Used |= branch.Used;
                }
            }
        }

        branches = [.. found];
        zeroP = this[Axis.P]!.IndexOfZero();
    }

    /// <summary>The number of points, which may be far past what can be indexed.</summary>
    public double Size { get; }

    /// <summary>The axes that some point uses.</summary>
    public int Used { get; }

    public int Count => (int)Size;

    public int Stochastic => (int)branches.Where(branch => branch.Uses(Axis.Particles)).Sum(branch => branch.Size);

    public bool IsPaired => branches.All(branch => !branch.Uses(Axis.Particles) || (zeroP >= 0 && branch.Uses(Axis.P)));

    public Series? this[Axis axis] => axes[(int)axis];

    /// <summary>The product of each numeric axis' extremes. Whatever is monotone in every axis is at its worst there.</summary>
    public Product Corners() => new([.. Axes.All.Select(axis => axis.Words() is null ? this[axis]?.Extremes : this[axis])], hasInitial);

    public Coordinates At(int index)
    {
        Span<int> digits = stackalloc int[Axes.Count];
        var branch = branches[Locate(index, digits)];
        var at = new Coordinates(branch.Used, branch.Shown);
        foreach (var axis in Axes.All)
        {
            at[axis] = this[axis]?[digits[(int)axis]] ?? double.NaN;
        }

        var scaled = Unscaled.Scaled(at[Axis.Epsilon]);
        at[Axis.A] = this[Axis.A] is null ? scaled.A : at[Axis.A];
        at[Axis.Nu] = this[Axis.Nu] is null ? scaled.Nu : at[Axis.Nu];
        at[Axis.Sigma2] = this[Axis.Sigma2] is null ? scaled.Sigma2 : at[Axis.Sigma2];
        at[Axis.Knudsen] = this[Axis.Knudsen] is null ? scaled.Knudsen : at[Axis.Knudsen];
        return at;
    }

    public int? BaselineOf(int index)
    {
        Span<int> digits = stackalloc int[Axes.Count];
        int branch = Locate(index, digits);
        digits[(int)Axis.P] = zeroP;
        return zeroP >= 0 && branches[branch].Uses(Axis.P) ? IndexOf(branch, digits) : null;
    }

    public int[] PartnersOf(int baseline)
    {
        Span<int> digits = stackalloc int[Axes.Count];
        int branch = Locate(baseline, digits);
        int[] partners = new int[BaselineOf(baseline) == baseline ? Length(Axis.P) : 0];
        for (int p = 0; p < partners.Length; p++)
        {
            digits[(int)Axis.P] = p;
            partners[p] = IndexOf(branch, digits);
        }

        return partners;
    }

    private int Length(Axis axis) => this[axis]?.Count ?? 1;

    private Branch BranchAt(int solver, int closure)
    {
        var inputs = Solvers.All[(int)this[Axis.Solver]![solver]].Uses((Closure)this[Axis.Closure]![closure]);
        int used = Axis.Solver.Bit() | (inputs.HasFlag(Inputs.Road) && !hasInitial ? Axis.Rho.Bit() : 0);
        foreach (var axis in Axes.All)
        {
            if ((inputs & axis.Input()) != 0)
            {
                used |= axis.Bit() | (axis.FollowsEpsilon() && this[axis] is null ? Axis.Epsilon.Bit() : 0);
            }
        }

        double size = 1;
        for (var axis = Axis.P; axis < Axis.Closure; axis++)
        {
            size *= (used & axis.Bit()) != 0 ? Length(axis) : 1;
        }

        int shown = used | (Length(Axis.Mu) == 1 ? Axis.Mu.Bit() : 0) | (Length(Axis.Epsilon) == 1 ? Axis.Epsilon.Bit() : 0);
        return new(solver, closure, used, shown, size);
    }

    /// <summary>Finds a point's place on each axis, and returns its branch.</summary>
    private int Locate(int index, Span<int> digits)
    {
        Span<int> left = stackalloc int[branches.Length];
        int solver = 0;
        for (int before; index >= (before = Enter(solver, left)); solver++)
        {
            index -= before;
        }

        for (var axis = Axis.P; axis < Axis.Closure; axis++)
        {
            if (Length(axis) > 1 && Split(axis, left) is var (first, later) && index >= first)
            {
                (int passed, index) = Math.DivRem(index - first, later);
                digits[(int)axis] = passed + 1;
                Drop(axis, left);
            }
        }

        // Each branch still in play has one point left.
        int branch = 0;
        while ((index -= left[branch]) >= 0)
        {
            branch++;
        }

        (digits[(int)Axis.Solver], digits[(int)Axis.Closure]) = (solver, branches[branch].Closure);
        return branch;
    }

    /// <summary>The inverse of <see cref="Locate"/>.</summary>
    private int IndexOf(int branch, ReadOnlySpan<int> digits)
    {
        Span<int> left = stackalloc int[branches.Length];
        int index = 0;
        for (int solver = 0; solver <= branches[branch].Solver; solver++)
        {
            int size = Enter(solver, left);
            index += solver < branches[branch].Solver ? size : 0;
        }

        for (var axis = Axis.P; axis < Axis.Closure; axis++)
        {
            if (Length(axis) > 1 && Split(axis, left) is var (first, later) && digits[(int)axis] > 0)
            {
                index += first + ((digits[(int)axis] - 1) * later);
                Drop(axis, left);
            }
        }

        return index + left[..branch].Count(1);
    }

    /// <summary>Puts one solver's branches in play, each with its number of points, and returns their sum.</summary>
    private int Enter(int solver, Span<int> left)
    {
        int size = 0;
        for (int branch = 0; branch < left.Length; branch++)
        {
            size += left[branch] = branches[branch].Solver == solver ? (int)branches[branch].Size : 0;
        }

        return size;
    }

    /// <summary>Fixes an axis, and returns the number of points at its first value and at each later one.</summary>
    private (int First, int Later) Split(Axis axis, Span<int> left)
    {
        int first = 0, later = 0;
        for (int branch = 0; branch < left.Length; branch++)
        {
            later += branches[branch].Uses(axis) ? left[branch] /= Length(axis) : 0;
            first += left[branch];
        }

        return (first, later);
    }

    /// <summary>Past an axis' first value, the branches that ignore it are out of play.</summary>
    private void Drop(Axis axis, Span<int> left)
    {
        for (int branch = 0; branch < left.Length; branch++)
        {
            left[branch] = branches[branch].Uses(axis) ? left[branch] : 0;
        }
    }

    private readonly record struct Branch(int Solver, int Closure, int Used, int Shown, double Size)
    {
        public bool Uses(Axis axis) => (Used & axis.Bit()) != 0;
    }
}
