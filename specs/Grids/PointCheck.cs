using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Asks the solvers about a grid's points. Their conditions and costs are monotone in each axis, so for a large grid its
/// corners decide.
/// </summary>
internal sealed class PointCheck(Design design, Problems problems)
{
    private const int MostCheckedInFull = 1000;
    private const double SecondsInDay = 86_400;

    private (Place Place, string Cause)? unsolvable;
    private (Product Product, Coordinates At, double Seconds) longest;
    private bool anySolvable;

    public void Check(Product[] products)
    {
        bool inFull = products.Sum(product => product.Size) <= MostCheckedInFull;
        long budget = Limits.Points;
        foreach (var product in products.Select(product => inFull || product.Size <= 2 ? product : product.Corners()))
        {
            // Only a grid that is refused for its size can have more corners than the budget.
            for (int index = 0; index < product.Size && budget-- > 0; index++)
            {
                Check(product, product.At(index));
            }
        }

        if (longest.Seconds > Limits.RunDays * SecondsInDay
            && !design.Unread.Overlaps(["particles", "cells", "epsilon", "knudsen", "road"]))
        {
            RefuseLongest();
        }

        if (unsolvable is var (place, cause))
        {
            if (anySolvable)
            {
                problems.Warn(place, $"some points have no solution, and will be marked as failed. {cause}");
            }
            else if (problems.Count == 0)
            {
                problems.Error(place, $"no point has a solution. {cause}");
            }
        }
    }

    private void Check(Product product, Coordinates at)
    {
        int errors = problems.Count;
        var scenario = design.ScenarioAt(at);
        var solver = scenario.Solver;
        bool hasStart = !at.Uses(Parameter.Rho) || product.Axes[Parameter.Rho] is not null;
        if (!hasStart && !design.Unread.Contains("rho") && !(at.Uses(Parameter.Cells) && design.Unread.Contains("initial")))
        {
            string other = at.Uses(Parameter.Cells) ? ", or blocks of road under initial"
                : design.Shared.Blocks is [] ? ""
                : ". It has no road, so it cannot use initial";
            problems.Error(PlaceOf(product, Parameter.Solver), $"the {solver.Name} solver needs a density. Add rho, as in 'rho: 0.3'{other}.");
        }

        CheckSize(product, at, scenario);
        CheckPrecision(at, scenario);

        // A solver is only ever shown a road with traffic on it.
        foreach (var objection in solver.Check(hasStart ? scenario : WithTraffic(scenario)))
        {
            Blame(product, at, objection);
        }

        if (!hasStart || problems.Count > errors)
        {
            return;
        }

        if (solver.WhyUnsolvable(scenario) is { } cause)
        {
            unsolvable ??= (PlaceOf(product, Parameter.Closure, Parameter.P, Parameter.Solver), cause);
            return;
        }

        anySolvable = true;
        if (solver.Estimate(scenario).Seconds is var seconds && seconds > longest.Seconds)
        {
            longest = (product, at, seconds);
        }
    }

    private static Scenario WithTraffic(Scenario scenario) =>
        scenario with { Density = 1, Blocks = [new(scenario.Road.From, scenario.Road.To, 1, default)] };

    private void CheckSize(Product product, Coordinates at, Scenario scenario)
    {
        if (!at.Uses(Parameter.Cells))
        {
            return;
        }

        if (at.Uses(Parameter.Particles) && scenario.Cells > Limits.CellsWithParticles)
        {
            problems.Error(PlaceOf(product, Parameter.Cells),
                $"cells {scenario.Cells} is past the limit of {Limits.CellsWithParticles:N0} for the {scenario.Solver} solver.");
        }
        else if ((long)scenario.Cells * scenario.Times.Length > Limits.CellsByTimes)
        {
            problems.Error(design.PlaceOf("times"), $"{scenario.Cells:N0} cells at {scenario.Times.Length:N0} times are past the limit of "
                + $"{Limits.CellsByTimes:N0} for cells x times. Use fewer of either.");
        }
    }

    private void CheckPrecision(Coordinates at, Scenario scenario)
    {
        if (design.Replicates.Precision is { Statistic.NeedsOpenRoad: true, Column: var column } && at.Uses(Parameter.Particles)
            && !(at.Uses(Parameter.Cells) && scenario.Road.Boundary == Boundary.Open) && !design.Unread.Contains("road"))
        {
            problems.Error(design.PlaceOf("replicates"), $"a precision on {column} needs an open road. " + (at.Uses(Parameter.Cells)
                ? "Set road: {boundary: open}, or choose another statistic."
                : $"The {scenario.Solver} solver has none: choose another statistic."));
        }
    }

    /// <summary>Reports an objection at the key that set its input, which for a, ν, σ² and κ may be epsilon.</summary>
    private void Blame(Product product, Coordinates at, Objection objection)
    {
        var axis = objection.Parameter;
        var admissibility = Admissibility.Parameters;
        double epsilon = at[Parameter.Epsilon];
        bool derived = product.Axes.FollowsEpsilon(axis);

        // The bound on each of a, ν and σ² depends on those before it, so a stand-in among them may be the only cause.
        if (design.Unread.Contains(axis.Name) || (derived && design.Unread.Contains("epsilon"))
            || (admissibility.Contains(axis) && admissibility.Any(key => key.Index < axis.Index && design.Unread.Contains(key.Name))))
        {
            return;
        }

        if (!derived)
        {
            problems.Error(PlaceOf(product, axis, Parameter.Solver), objection.Message);
        }
        else if (admissibility.Contains(axis) && admissibility.All(key => product.Axes[key] is null) && epsilon > Admissibility.LargestEpsilon)
        {
            var (cause, keys) = axis == Parameter.Sigma2 ? ("the noise", "sigma2") : ("an interaction", "a, nu and sigma2");
            problems.Error(PlaceOf(product, Parameter.Epsilon),
                $"epsilon {TypedNumber.Show(epsilon)} is too large: {cause} could make a headway "
                + $"negative. Use at most {TypedNumber.Show(Admissibility.LargestEpsilon)}, or set {keys}.");
        }
        else
        {
            problems.Error(PlaceOf(product, [Parameter.Epsilon, .. admissibility]),
                $"epsilon {TypedNumber.Show(epsilon)} sets {axis.Name}, and {objection.Message}");
        }
    }

    private void RefuseLongest()
    {
        var (product, at, seconds) = longest;
        Parameter[] costly = [Parameter.Particles, Parameter.Cells, product.Axes[Parameter.Knudsen] is null ? Parameter.Epsilon : Parameter.Knudsen];
        var values = costly.Where(axis => at.Uses(axis)).Select(axis => $"{axis.Name} {TypedNumber.Show(at[axis])}");
        var place = design.PlaceOf("times");
        problems.Error(place.Line > 0 ? place : PlaceOf(product, costly),
            $"one {design.ScenarioAt(at).Solver} run with "
            + $"{Spelling.Join([.. values, $"times up to {TypedNumber.Show(design.Shared.Times[^1])}"], "and")} would take "
            + $"about {TypedNumber.ShowCount(seconds / SecondsInDay)} days, past the limit of {Limits.RunDays} days. "
            + "Make it shorter or coarser.");
    }

    /// <summary>Where the first of these axes that was typed stands, or else the spec as a whole.</summary>
    private Place PlaceOf(Product product, params Parameter[] axes) =>
        axes.Select(axis => product.Axes[axis]).FirstOrDefault(series => series?.IsTyped == true)?.Place ?? design.PlaceOf(axes[0].Name);
}
