using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Reports;

/// <summary>The paper's equilibrium expands 1/(a+s) for s ≪ a. This says where a result leans on that, and how hard.</summary>
internal static class ClosureCheck
{
    /// <summary>Past this ratio of the mean headway to a, the speed variance without the expansion is a quarter higher or more.</summary>
    public const double FarOff = 0.125;

    /// <summary>The mean headway at equilibrium over a; 0 for a scenario that does not rest on the expansion.</summary>
    public static double Strain(Scenario scenario) =>
        scenario.Solver.AssumesShortHeadways(scenario) ? MeanHeadway(scenario) / scenario.A : 0;

    /// <summary>Whether the mean headway goes to s_d. Otherwise it is conserved.</summary>
    public static bool IsSteered(Scenario scenario) => scenario.P * scenario.Mu > 0 || Redraws(scenario) || !scenario.Uses(Parameter.Mu);

    /// <summary>The mean headway at equilibrium; on a road, over the vehicles at their initial densities.</summary>
    public static double MeanHeadway(Scenario scenario) => scenario.HasRoad
        ? scenario.Blocks.Sum(block => block.Mass * TrafficLaws.DesiredHeadwayInCell(block.Density)) / scenario.Blocks.Sum(block => block.Mass)
        : IsSteered(scenario) ? TrafficLaws.DesiredHeadway(scenario.Density) : scenario.Headways.Mean(scenario.Density);

    private static bool Redraws(Scenario scenario) => scenario.Knudsen == 0 && scenario.HasParticles;
}
