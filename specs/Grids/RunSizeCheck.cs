using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>Refuses a sweep with a run that would outgrow its solver's limits, and tells of the largest.</summary>
internal sealed class RunSizeCheck(Design design, Problems problems)
{
    private (Place Place, string Cause, double Bytes)? largest;

    /// <summary>Takes a point that its solver can run.</summary>
    public void Add(Axes axes, Scenario scenario)
    {
        if (scenario.Solver.WhyTooLarge(scenario) is not { } cause)
        {
            return;
        }

        double bytes = scenario.Solver.Estimate(scenario).Bytes;
        if (largest is null || bytes > largest.Value.Bytes)
        {
            bool givesParticles = axes[Parameter.Particles] is { IsTyped: true };
            var place = givesParticles ? axes.PlaceOf(design, Parameter.Particles) : design.PlaceOf("road");
            largest = (place, cause, bytes);
        }
    }

    public void Report()
    {
        // The count means nothing if a default stands in for one of these.
        if (largest is { } run && !design.Unread.Overlaps(["particles", "cells", "times", "headway", "initial"]))
        {
            problems.Error(run.Place, run.Cause);
        }
    }
}
