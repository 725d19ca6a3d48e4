using FtlOrleans.Kinetics;

namespace FtlOrleans.Contracts;

/// <summary>Builds a design's grid, and finds what is wrong with it as a whole: its size, and keys that nothing uses.</summary>
internal sealed class GridCheck(Design design, Problems problems)
{
    private readonly Product[] products = [.. design.Layers.Select(axes => new Product(axes, design.Shared.Blocks is not []))];

    /// <summary>The grid. Throws with every error found in the spec, here or before.</summary>
    public IGrid Build()
    {
        double size = products.Sum(product => product.Size);
        if (size > Limits.Points)
        {
            var largest = products.MaxBy(product => product.Size)!;
            var swept = Axes.All.Where(axis => largest[axis]?.Count > 1 && (largest.Used & axis.Bit()) != 0).ToList();
            var factors = swept.Select(axis => $"{largest[axis]!.Count:N0} {axis.Key()}");
            problems.Error(swept.Select(axis => largest[axis]!).MaxBy(series => series.Count)!.Place,
                $"the grid has {TypedNumber.ShowCount(size)} points ({string.Join(" x ", products.Length > 1 ? factors.Prepend($"{products.Length:N0} cases") : factors)}), "
                + $"past the limit of {Limits.Points:N0}. Use fewer values, or split the sweep.");
        }

        // Without the solvers, nothing says which values matter.
        if (!design.Unread.Overlaps(["solver", "closure", "cases"]))
        {
            new PointCheck(design, problems).Check(products);
            CheckUse();
        }

        if (size > Limits.Points || (problems.Count > 0 && products.Length > 1))
        {
            problems.ThrowIfAny();
        }

        IGrid grid = products is [var only] ? only : new CaseGrid(products);
        CheckReplicates(grid);
        problems.ThrowIfAny();
        return grid;
    }

    public static long RunsOf(IGrid grid, Replicates replicates) => grid.Count + ((long)grid.Stochastic * (replicates.Min - 1));

    private void CheckUse()
    {
        int used = products.Aggregate(0, (all, product) => all | product.Used);
        bool onRoad = (used & Axis.Cells.Bit()) != 0, hasInitial = design.Shared.Blocks is not [];
        foreach (var axis in Axes.All)
        {
            var given = design.SeriesOf(axis).FirstOrDefault(series => series.IsTyped);
            if (design.Axes[(int)axis] is { IsTyped: true } top && !design.SeriesOf(axis).Contains(top))
            {
                problems.Warn(top.Place, $"{axis.Key()} has no effect here, because every case sets its own.");
            }

            if (given is null || (used & axis.Bit()) != 0)
            {
                continue;
            }

            if (axis == Axis.Rho && hasInitial)
            {
                problems.Error(given.Place, "rho and initial both say how the road starts, and no solver here would take rho. Keep one.");
            }
            else if (design.Sweeps(axis))
            {
                string why = axis == Axis.Epsilon ? "nothing that the solvers use follows from it" : "no solver of this spec uses it";
                problems.Warn(given.Place, $"{axis.Key()} is swept, but {why}, so it adds no points.");
            }
        }

        if (hasInitial && !onRoad)
        {
            problems.Warn(design.PlaceOf("initial"), "initial has no effect, because no solver of this spec has a road.");
        }
    }

    private void CheckReplicates(IGrid grid)
    {
        var place = design.PlaceOf("replicates");
        long runs = RunsOf(grid, design.Replicates);
        if (runs > Limits.Runs)
        {
            problems.Error(place, $"{grid.Count:N0} points with {design.Replicates.Min:N0} replicates make {runs:N0} runs, past the limit of "
                + $"{Limits.Runs:N0}. Use fewer, or split the sweep.");
        }

        string? column = design.Replicates.Precision?.Column;
        if (column is Columns.VarianceReduction or Columns.FluxChange && !grid.IsPaired && !design.Unread.Contains("p"))
        {
            problems.Error(place, $"a precision on {column} compares each point with the same one at p = 0, which the sweep lacks. Add 0 to p.");
        }
    }
}
