using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Builds a design's grid, and finds what is wrong with it as a whole: its size, keys that nothing uses, and missing
/// baselines.
/// </summary>
internal sealed class GridCheck(Design design, Problems problems)
{
    private readonly Product[] products = ProductsOf(design);
    private readonly RuleCheck ruleCheck = new(design, problems);
    private readonly SamplingCheck samplingCheck = new(design, problems);

    /// <summary>
    /// The grid, in which a distribution counts as one value. Throws with every error found, here or before.
    /// </summary>
    public IGrid Build()
    {
        bool fits = CheckSize();

        // Without the solvers and the rule, nothing says which values matter.
        if (!design.Unread.Overlaps(["solver", "closure", "cases", "rule", "desired_headway", "parameters"]))
        {
            new PointCheck(design, problems).Check(products);
            CheckUse();
            CheckMeshes();
            ruleCheck.Check();
            samplingCheck.CheckKeys(products);
        }

        // A grid that is too large must not be built.
        if (!fits)
        {
            problems.ThrowIfAny();
        }

        IGrid grid = products is [var only] ? only : new CaseGrid(products);
        CheckBaselines(grid);
        if (design.IsSampled && problems.Count == 0)
        {
            samplingCheck.CheckSolutions(grid);
        }

        problems.ThrowIfAny();
        return grid;
    }

    private static Product[] ProductsOf(Design design)
    {
        var usage = new Usage(design);
        return [.. design.FilledCases.Select(axes => new Product(axes, usage))];
    }

    /// <summary>
    /// Whether the grid is within the limits. It counts by arithmetic alone, so a point that several cases share counts
    /// once for each.
    /// </summary>
    private bool CheckSize()
    {
        double points = products.Sum(product => product.CountUsing());
        double combinations = products.Sum(product => product.Size);
        if (combinations > Limits.Points)
        {
            RefuseTooManyPoints(combinations);
            return false;
        }

        if (points > Limits.Points)
        {
            problems.Error(design.PlaceOf("samples"),
                $"{design.Samples:N0} samples make {TypedNumber.ShowCount(points)} points here, "
                + $"past the limit of {Limits.Points:N0}. Use fewer samples, distributions or values of other axes.");
            return false;
        }

        double withParticles = products.Sum(product => product.CountUsing(Parameter.Particles));
        double runs = points + (withParticles * (design.Replicates.Min - 1.0)) + RunsOnCoarserMeshes();
        if (runs > Limits.Runs)
        {
            string andMeshes = RunsOnCoarserMeshes() > 0 ? " and mesh_check" : "";
            problems.Error(design.PlaceOf("replicates"),
                $"{points:N0} points with {design.Replicates.Min:N0} replicates{andMeshes} make {runs:N0} runs, "
                + $"past the limit of {Limits.Runs:N0}. Use fewer, or split the sweep.");
            return false;
        }

        return true;
    }

    private double RunsOnCoarserMeshes() => design.ChecksMesh ? products.Sum(RunsOnCoarserMeshes) : 0;

    /// <summary>At most, since every point is given as many meshes as the one with the most cells.</summary>
    private double RunsOnCoarserMeshes(Product product)
    {
        int meshes = CoarserMeshes.CountFor((int)product.Axes[Parameter.Cells]!.Extremes.Values.Max());
        double withParticles = product.CountUsing(Parameter.Cells, Parameter.Particles);
        return meshes * (product.CountUsing(Parameter.Cells) + (withParticles * (design.Replicates.Min - 1.0)));
    }

    /// <summary>Shows how the largest product multiplies out, and blames its longest axis.</summary>
    private void RefuseTooManyPoints(double points)
    {
        var largest = products.MaxBy(product => product.Size)!;
        var axes = largest.Axes;
        var swept = design.Parameters.Where(axis => axes.Length(axis) > 1 && largest.Uses(axis)).ToList();
        var longest = swept.MaxBy(axes.Length)!;
        string cases = products.Length > 1 ? $"{products.Length:N0} cases of up to " : "";
        string factors = string.Join(" x ", swept.Select(axis => $"{axes.Length(axis):N0} {axis.Name}"));
        problems.Error(axes[longest]!.Place,
            $"the grid has {TypedNumber.ShowCount(points)} points ({cases}{factors}), "
            + $"past the limit of {Limits.Points:N0}. Use fewer values, or split the sweep.");
    }

    /// <summary>Reports the keys that were typed but change nothing.</summary>
    private void CheckUse()
    {
        foreach (var axis in design.Parameters)
        {
            // A spec's own parameter must have a value where it is declared.
            if (!axis.IsOwn && design.TopLevel[axis] is { IsTyped: true } topLevel && design.IsOverridden(axis))
            {
                problems.Warn(topLevel.Place, $"{axis.Name} has no effect here, because every case sets its own.");
            }

            var typed = design.SeriesOf(axis).FirstOrDefault(series => series.IsTyped);
            if (typed is not null && !IsUsed(axis))
            {
                ReportUnused(axis, typed.Place);
            }
        }

        if (design.HasInitial && !IsUsed(Parameter.Cells))
        {
            problems.Warn(design.PlaceOf("initial"),
                "initial has no effect, because no solver of this spec has a road.");
        }
    }

    /// <summary>Reports a <c>mesh_check</c> that has nothing to work on, at all points or at some.</summary>
    private void CheckMeshes()
    {
        if (!design.ChecksMesh)
        {
            return;
        }

        var roads = Array.FindAll(products, product => product.Uses(Parameter.Cells));
        if (roads.Length == 0)
        {
            problems.Warn(design.PlaceOf("mesh_check"),
                "mesh_check has no effect, because no solver of this spec has a road.");
            return;
        }

        double fewest = roads.Min(product => product.Axes[Parameter.Cells]!.Extremes.Values.Min());
        if (fewest < CoarserMeshes.FewestCells)
        {
            problems.Warn(design.PlaceOf("mesh_check"),
                $"cells {fewest} is too coarse for mesh_check, so the mesh's error stays unknown there. "
                + $"Use at least {CoarserMeshes.FewestCells}.");
        }
    }

    private bool IsUsed(Parameter axis) => Array.Exists(products, product => product.Uses(axis));

    private void ReportUnused(Parameter axis, Place place)
    {
        if (axis == Parameter.Rho && design.HasInitial && !design.Flawed.Overlaps(["solver", "cases"]))
        {
            problems.Error(place,
                "rho and initial both say how the road starts, and no solver here would take rho. Keep one.");
        }
        else if (ruleCheck.WhyUnread(axis) is { } cause)
        {
            problems.Warn(place, design.Sweeps(axis) ? $"{cause} Its values add no points." : cause);
        }
        else if (design.Sweeps(axis))
        {
            string why = axis == Parameter.Epsilon
                ? "nothing that the solvers use follows from it"
                : "no solver of this spec uses it";
            problems.Warn(place, $"{axis.Name} is swept, but {why}, so it adds no points.");
        }
    }

    /// <summary>A precision on an effect needs a baseline for every point with particles.</summary>
    private void CheckBaselines(IGrid grid)
    {
        if (design.Replicates.Precision?.Effect is not { } effect)
        {
            return;
        }

        if (!grid.IsPaired && !design.Flawed.Overlaps(["p", "cases", "rule"]))
        {
            string advice = IsUsed(Parameter.P) ? "Add 0 to p." : "Let the rule depend on theta or p.";
            problems.Error(design.PlaceOf("replicates"),
                $"a precision on {effect.Column} compares each point with the same one at p = 0, "
                + $"which the sweep lacks. {advice}");
        }
    }
}
