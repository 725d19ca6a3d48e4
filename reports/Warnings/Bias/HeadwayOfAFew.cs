using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A mean headway that a few vehicles carry, as happens in the thin traffic beside an empty road.</summary>
internal sealed class HeadwayOfAFew(Spec spec) : RoadStateWarning(spec)
{
    /// <summary>A cell whose headway is this many times the mean counts as one of the few.</summary>
    private const double LeastRatio = 10;

    private const double LeastShareOfHeadway = 0.1;

    public override bool IsRaised => IsAskedFor(Statistic.MeanHeadway) || IsAskedFor(Statistic.HeadwayVariance);

    public override string Describe() =>
        $"mean_headway rests on a few vehicles{Points.Where}{Points.Example}: {Points.Detail}. "
        + "They drive in almost empty cells, so it and headway_variance depend on cells and particles. "
        + "Speeds are bounded, and their statistics depend on these vehicles far less.";

    protected override Sighting? Inspect(Scenario scenario, Observation road, double time)
    {
        double mean = road[Statistic.MeanHeadway];
        double all = 0;
        double few = 0;
        double headwayOfFew = 0;
        for (int cell = 0; cell < road.Cells; cell++)
        {
            double density = road[cell, ProfileField.Density];
            double headway = road[cell, ProfileField.MeanHeadway];
            all += density;
            if (headway > LeastRatio * mean)
            {
                few += density;
                headwayOfFew += density * headway;
            }
        }

        if (few == 0 || headwayOfFew < LeastShareOfHeadway * all * mean)
        {
            return null;
        }

        double share = headwayOfFew / (all * mean);
        return new(share, () => $"at t = {Wording.Number(time)}, "
            + $"{Wording.Percent(few / all)} of them carry {Wording.Percent(share)} of it");
    }
}
