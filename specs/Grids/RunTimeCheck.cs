using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Refuses a sweep whose longest run would take more than <see cref="Limits.RunDays"/>.</summary>
internal sealed class RunTimeCheck(Design design, Problems problems)
{
    private const double SecondsInDay = 86_400;

    private (Axes Axes, Coordinates At, double Seconds) longest;

    /// <summary>Takes a point that its solver can run.</summary>
    public void Add(Axes axes, Coordinates at, Scenario scenario)
    {
        double seconds = scenario.Solver.Estimate(scenario).Seconds;
        if (seconds > longest.Seconds)
        {
            longest = (axes, at, seconds);
        }
    }

    /// <summary>Reports the longest of the points added, if it is too long.</summary>
    public void Report()
    {
        var (axes, at, seconds) = longest;
        if (seconds <= Limits.RunDays * SecondsInDay)
        {
            return;
        }

        // The estimate means nothing if a default stands in for one of these.
        if (design.Unread.Overlaps(["particles", "cells", "epsilon", "knudsen", "road"]))
        {
            return;
        }

        var setsTimeStep = axes[Parameter.Knudsen] is null ? Parameter.Epsilon : Parameter.Knudsen;
        Parameter[] costly = [Parameter.Particles, Parameter.Cells, setsTimeStep];
        string[] causes =
        [
            .. costly.Where(at.Uses).Select(axis => $"{axis.Name} {TypedNumber.Show(at[axis])}"),
            $"times up to {TypedNumber.Show(design.Shared.Times[^1])}",
        ];
        var placeOfTimes = design.PlaceOf("times");
        var place = placeOfTimes.Line > 0 ? placeOfTimes : axes.PlaceOf(design, costly);
        problems.Error(place,
            $"one {design.ScenarioAt(at).Solver} run with {Spelling.Join(causes, "and")} would take "
            + $"about {TypedNumber.ShowCount(seconds / SecondsInDay)} days, past the limit of {Limits.RunDays} days. "
            + "Make it shorter or coarser.");
    }
}
