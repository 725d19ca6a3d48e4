using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Only every nth cell starts unprompted. Each of the others waits for its neighbour and so can do one step more than it did,
/// until trains of n steps travel along the road: an nth of the messages, with a cell's vehicles in cache for all n steps.
/// No result depends on n.
/// </summary>
internal static class Trains
{
    private const int Longest = 25;

    /// <summary>A train is worked on by one worker at a time, so a run that takes seconds gets enough of them for many workers.</summary>
    public static int Length(Scenario scenario)
    {
        int trains = scenario.Solver.Estimate(scenario).Seconds > 1 ? 12 : 2;

        // With no step to make, no batch would ever prompt a cell.
        return scenario.Scheme == Scheme.LookAhead || scenario.Times[^1] == 0 ? 1
            : Math.Clamp((scenario.Cells + trains - 1) / trains, 1, Longest);
    }

    /// <summary>
    /// How many steps a cell may get ahead of the one it feeds. The answer to one train is a train old when the next is made,
    /// so less would cost a message to ask again. Looking ahead, a cell needs its neighbour's density in the same step.
    /// </summary>
    public static int Lead(Scenario scenario, int length) => scenario.Scheme == Scheme.LookAhead ? 0 : (2 * length) + 8;
}
