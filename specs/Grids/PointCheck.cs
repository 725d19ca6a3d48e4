using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Finds what is wrong with a grid's single points, mostly by asking their solvers. The solvers' conditions and costs
/// are monotone in each axis, so of a large grid only the corners are checked.
/// </summary>
internal sealed class PointCheck(Design design, Problems problems)
{
    private const int MostCheckedInFull = 1000;

    private readonly ObjectionReporter objections = new(design, problems);
    private readonly RunTimeCheck runTime = new(design, problems);
    private readonly RunSizeCheck runSize = new(design, problems);
    private (Place Place, string Cause)? firstUnsolvable;
    private bool anySolvable;

    public void Check(Product[] products)
    {
        int errorsBefore = problems.Count;
        if (design.IsSampled)
        {
            CheckPoints(products.Select(product => product.Corners()));

            // The end of a distribution is never drawn, so it need not have a solution.
            firstUnsolvable = null;
        }

        bool inFull = products.Sum(product => product.Size) <= MostCheckedInFull;
        if (problems.Count == errorsBefore)
        {
            CheckPoints(products.Select(product => inFull || product.Size <= 2 ? product : product.Corners()));
        }

        runSize.Report();
        runTime.Report();

        // A desired headway need not be monotone in its parameters, so the corners do not speak for all points.
        anySolvable |= !inFull && design.Shared.DesiredHeadway is not null;
        ReportUnsolvable();
    }

    private static Scenario WithTraffic(Scenario scenario) =>
        scenario with { Density = 1, Blocks = [new(scenario.Road.From, scenario.Road.To, 1, default)] };

    private void CheckPoints(IEnumerable<Product> products)
    {
        // Only a grid that is refused for its size can have more corners than this.
        int budget = Limits.Points;
        foreach (var product in products)
        {
            int count = (int)Math.Min(product.Size, budget);
            budget -= count;
            for (int index = 0; index < count; index++)
            {
                CheckPoint(product.Axes, product.At(index));
            }
        }
    }

    private void CheckPoint(Axes axes, Coordinates at)
    {
        int errorsBefore = problems.Count;
        var scenario = design.ScenarioAt(at);
        bool lacksDensity = at.Uses(Parameter.Rho) && axes[Parameter.Rho] is null;
        if (lacksDensity)
        {
            ReportMissingDensity(axes, at, scenario.Solver);
        }

        CheckCells(axes, at, scenario);
        CheckPrecision(at, scenario);

        // A solver is only ever shown a road with traffic on it.
        foreach (var objection in scenario.Solver.Check(lacksDensity ? WithTraffic(scenario) : scenario))
        {
            objections.Report(axes, at, objection);
        }

        if (lacksDensity || problems.Count > errorsBefore)
        {
            return;
        }

        if (scenario.Solver.WhyUnsolvable(scenario) is { } cause)
        {
            var place = cause.Contains("desired_headway", StringComparison.Ordinal)
                ? design.PlaceOf("desired_headway")
                : axes.PlaceOf(design, Parameter.Closure, Parameter.P, Parameter.Solver);
            firstUnsolvable ??= (place, cause);
            return;
        }

        anySolvable = true;
        runSize.Add(axes, scenario);
        runTime.Add(axes, at, scenario);
    }

    private void ReportMissingDensity(Axes axes, Coordinates at, Solver solver)
    {
        // A start that was given but could not be read has its own error.
        bool hasRoad = at.Uses(Parameter.Cells);
        if (design.Unread.Contains("rho") || (hasRoad && design.Unread.Contains("initial")))
        {
            return;
        }

        string aboutInitial = "";
        if (hasRoad)
        {
            aboutInitial = ", or blocks of road under initial";
        }
        else if (design.HasInitial)
        {
            aboutInitial = ". It has no road, so it cannot use initial";
        }

        problems.Error(axes.PlaceOf(design, Parameter.Solver),
            $"the {solver.Name} solver needs a density. Add rho, as in 'rho: 0.3'{aboutInitial}.");
    }

    private void CheckCells(Axes axes, Coordinates at, Scenario scenario)
    {
        if (!at.Uses(Parameter.Cells))
        {
            return;
        }

        if (at.Uses(Parameter.Particles) && scenario.Cells > Limits.CellsWithParticles)
        {
            problems.Error(axes.PlaceOf(design, Parameter.Cells),
                $"cells {scenario.Cells} is past the limit of {Limits.CellsWithParticles:N0} "
                + $"for the {scenario.Solver} solver.");
        }
        else if ((long)scenario.Cells * scenario.Times.Length > Limits.CellsByTimes)
        {
            problems.Error(design.PlaceOf("times"),
                $"{scenario.Cells:N0} cells at {scenario.Times.Length:N0} times are past the limit of "
                + $"{Limits.CellsByTimes:N0} for cells x times. Use fewer of either.");
        }
    }

    /// <summary>A precision cannot be on a statistic of open roads where the point has no such road.</summary>
    private void CheckPrecision(Coordinates at, Scenario scenario)
    {
        if (design.Replicates.Precision is not { Statistic.NeedsOpenRoad: true } precision)
        {
            return;
        }

        bool hasRoad = at.Uses(Parameter.Cells);
        bool hasOpenRoad = hasRoad && scenario.Road.Boundary == Boundary.Open;
        if (hasOpenRoad || !at.Uses(Parameter.Particles) || design.Unread.Contains("road"))
        {
            return;
        }

        string advice = hasRoad
            ? "Set road: {boundary: open}, or choose another statistic."
            : $"The {scenario.Solver} solver has none: choose another statistic.";
        problems.Error(design.PlaceOf("replicates"), $"a precision on {precision.Column} needs an open road. {advice}");
    }

    private void ReportUnsolvable()
    {
        if (firstUnsolvable is not { } first)
        {
            return;
        }

        if (anySolvable)
        {
            problems.Warn(first.Place, $"some points have no solution, and will be marked as failed. {first.Cause}");
        }
        else if (problems.Count == 0)
        {
            problems.Error(first.Place, $"no point has a solution. {first.Cause}");
        }
    }
}
