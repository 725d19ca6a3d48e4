using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>Measures how far a result strains the paper's equilibrium, which expands 1/(a+s) for s ≪ a.</summary>
internal static class ClosureCheck
{
    /// <summary>Past this ratio, the speed variance without the expansion is a quarter higher or more.</summary>
    public const double FarOff = 0.125;

    /// <summary>The mean headway at equilibrium over a; 0 for a scenario that does not rest on the expansion.</summary>
    public static double HeadwayRatio(Scenario scenario) =>
        scenario.Solver.AssumesShortHeadways(scenario) ? MeanHeadway(scenario) / scenario.A : 0;

    /// <summary>Whether the mean headway goes to s_d. Otherwise it is conserved.</summary>
    public static bool IsSteered(Scenario scenario)
    {
        bool redrawsFromEquilibrium = scenario.Knudsen == 0 && scenario.HasParticles;
        return scenario.P * scenario.Mu > 0 || redrawsFromEquilibrium || !scenario.Uses(Parameter.Mu);
    }

    /// <summary>The mean headway at equilibrium; on a road, over the vehicles at their initial densities.</summary>
    public static double MeanHeadway(Scenario scenario)
    {
        if (scenario.HasRoad)
        {
            double sum = scenario.Blocks.Sum(block => block.Mass * scenario.DesiredHeadwayInCell(block.Density));
            return sum / scenario.Blocks.Sum(block => block.Mass);
        }

        return IsSteered(scenario)
            ? scenario.DesiredHeadwayAt(scenario.Density)
            : scenario.Headways.Mean(scenario.Density, scenario);
    }
}
