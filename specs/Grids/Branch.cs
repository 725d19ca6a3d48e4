using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The points of a <see cref="Product"/> that share a solver and a closure, and so use the same axes.
/// </summary>
internal sealed class Branch
{
    private readonly Axes axes;
    private readonly bool[] used;
    private readonly bool[] shown;

    /// <param name="axes">The product's axes.</param>
    /// <param name="usage">What the spec's solvers read.</param>
    /// <param name="solverPosition">The solver's position on its axis.</param>
    /// <param name="closurePosition">The closure's position on its axis.</param>
    public Branch(Axes axes, Usage usage, int solverPosition, int closurePosition)
    {
        this.axes = axes;
        SolverPosition = solverPosition;
        ClosurePosition = closurePosition;
        used = new bool[Parameters.Length];
        used[Parameter.Solver.Index] = true;

        var solver = Solvers.All[(int)axes[Parameter.Solver]![solverPosition]];
        foreach (var parameter in usage.Reads(solver, (Closure)axes[Parameter.Closure]![closurePosition]))
        {
            used[parameter.Index] = true;
            used[Parameter.Epsilon.Index] |= axes.FollowsEpsilon(parameter);
            NamesEpsilon |= parameter == Parameter.Epsilon;
        }

        used[Parameter.Rho.Index] |= Uses(Parameter.Cells) && !usage.HasInitial;

        // One μ or ε describes the whole sweep, so it is shown even where it plays no part.
        shown = [.. used];
        shown[Parameter.Mu.Index] |= HasOneValue(Parameter.Mu);
        shown[Parameter.Epsilon.Index] |= HasOneValue(Parameter.Epsilon);
        Layout = usage.LayoutFor(Uses);

        foreach (var parameter in Parameters)
        {
            if (Uses(parameter) && !IsChosenBy(parameter))
            {
                Size *= axes.Length(parameter);
            }
        }
    }

    public Parameter[] Parameters => axes.Parameters;

    public int SolverPosition { get; }

    public int ClosurePosition { get; }

    /// <summary>Whether an expression reads ε itself, and not only the axes that follow from it.</summary>
    public bool NamesEpsilon { get; }

    /// <summary>The number of points, which may be far past what can be indexed.</summary>
    public double Size { get; } = 1;

    /// <summary>The samples that each of its points turns into. Null in a spec with no distribution.</summary>
    public SampleLayout? Layout { get; }

    /// <summary>Whether an axis picks the branch, instead of varying within it.</summary>
    public static bool IsChosenBy(Parameter axis) => axis == Parameter.Solver || axis == Parameter.Closure;

    public bool Uses(Parameter axis) => used[axis.Index];

    /// <summary>Whether the tables give the axis' value for these points.</summary>
    public bool Shows(Parameter axis) => shown[axis.Index];

    public bool FollowsEpsilon(Parameter axis) => axes.FollowsEpsilon(axis);

    /// <summary>Whether an axis has a distribution, or follows from an ε that has one.</summary>
    public bool IsDrawn(Parameter axis) => axes.IsUncertain(FollowsEpsilon(axis) ? Parameter.Epsilon : axis);

    private bool HasOneValue(Parameter axis) => axes.Length(axis) == 1 && !axes.IsUncertain(axis);
}
