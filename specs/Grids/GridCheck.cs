using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Builds a design's grid, and finds what is wrong with it as a whole: its size, and keys that nothing uses.</summary>
internal sealed class GridCheck(Design design, Problems problems)
{
    private readonly Product[] products = [.. design.FilledCases.Select(axes => new Product(axes, design.HasInitial))];

    /// <summary>The grid. Throws with every error found in the spec, here or before.</summary>
    public IGrid Build()
    {
        bool fits = CheckSize();

        // Without the solvers, nothing says which values matter.
        if (!design.Unread.Overlaps(["solver", "closure", "cases"]))
        {
            new PointCheck(design, problems).Check(products);
            CheckUse();
        }

        if (!fits)
        {
            problems.ThrowIfAny();
        }

        IGrid grid = products is [var only] ? only : new CaseGrid(products);
        if (design.Replicates.Precision is { Effect: not null, Column: var column }
            && !grid.IsPaired && !design.Flawed.Overlaps(["p", "cases"]))
        {
            problems.Error(design.PlaceOf("replicates"),
                $"a precision on {column} compares each point with the same one at p = 0, which the sweep lacks. Add 0 to p.");
        }

        problems.ThrowIfAny();
        return grid;
    }

    /// <summary>Counts by arithmetic alone, and so before the points that several cases share are dropped.</summary>
    private bool CheckSize()
    {
        double points = products.Sum(product => product.Size);
        if (points > Limits.Points)
        {
            var largest = products.MaxBy(product => product.Size)!;
            var swept = design.Parameters.Where(axis => largest.Axes.Length(axis) > 1 && largest.Uses(axis)).ToList();
            string factors = string.Join(" x ", swept.Select(axis => $"{largest.Axes[axis]!.Count:N0} {axis.Name}"));
            problems.Error(swept.Select(axis => largest.Axes[axis]!).MaxBy(series => series.Count)!.Place,
                $"the grid has {TypedNumber.ShowCount(points)} points ("
                + $"{(products.Length > 1 ? $"{products.Length:N0} cases of up to " : "")}"
                + $"{factors}), past the limit of {Limits.Points:N0}. Use fewer values, or split the sweep.");
            return false;
        }

        double runs = points + (products.Sum(product => product.Stochastic) * (design.Replicates.Min - 1.0));
        if (runs > Limits.Runs)
        {
            problems.Error(design.PlaceOf("replicates"),
                $"{points:N0} points with {design.Replicates.Min:N0} replicates make {runs:N0} runs, "
                + $"past the limit of {Limits.Runs:N0}. Use fewer, or split the sweep.");
        }

        return runs <= Limits.Runs;
    }

    private void CheckUse()
    {
        bool IsUsed(Parameter axis) => Array.Exists(products, product => product.Uses(axis));

        foreach (var axis in design.Parameters)
        {
            var given = design.SeriesOf(axis).FirstOrDefault(series => series.IsTyped);
            if (design.TopLevel[axis] is { IsTyped: true } top && design.IsOverridden(axis))
            {
                problems.Warn(top.Place, $"{axis.Name} has no effect here, because every case sets its own.");
            }

            if (given is null || IsUsed(axis))
            {
                continue;
            }

            if (axis == Parameter.Rho && design.HasInitial && !design.Flawed.Overlaps(["solver", "cases"]))
            {
                problems.Error(given.Place, "rho and initial both say how the road starts, and no solver here would take rho. Keep one.");
            }
            else if (design.Sweeps(axis))
            {
                string why = axis == Parameter.Epsilon ? "nothing that the solvers use follows from it" : "no solver of this spec uses it";
                problems.Warn(given.Place, $"{axis.Name} is swept, but {why}, so it adds no points.");
            }
        }

        if (design.HasInitial && !IsUsed(Parameter.Cells))
        {
            problems.Warn(design.PlaceOf("initial"), "initial has no effect, because no solver of this spec has a road.");
        }
    }
}
