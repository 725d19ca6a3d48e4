using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Makes batches travel in trains of n steps, which needs an nth of the messages and keeps a cell's vehicles in cache
/// for all n steps. No result depends on n.
/// </summary>
/// <remarks>
/// Only every nth cell starts unprompted, and the others wait for their first batch. So cell 0 sends one batch; with
/// it, cell 1 can move twice and sends two; cell 2 sends three; and so on up to n.
/// </remarks>
internal static class Trains
{
    private const int Longest = 100;

    /// <summary>Inflow fills every train that may be under way, where on a ring all hold the same vehicles.</summary>
    private const int LongestOnOpenRoad = 25;

    /// <summary>One worker at a time works on a train, so a long run gets enough of them for many workers.</summary>
    private const int TrainsInLongRun = 12;
    private const int TrainsInShortRun = 2;
    private const double LongRunSeconds = 1;

    private const int SpareLeadSteps = 8;

    /// <summary>The steps n in one train. Under look-ahead, every step is a message.</summary>
    public static int Length(Scenario scenario)
    {
        if (scenario.Scheme == Scheme.LookAhead)
        {
            return 1;
        }

        double seconds = scenario.Solver.Estimate(scenario).Seconds;
        int trains = seconds > LongRunSeconds ? TrainsInLongRun : TrainsInShortRun;
        int cellsPerTrain = (scenario.Cells + trains - 1) / trains;
        return Math.Clamp(cellsPerTrain, 1, scenario.Road.Boundary == Boundary.Open ? LongestOnOpenRoad : Longest);
    }

    /// <summary>How many of the steps whose batches have arrived a cell makes before its next train leaves.</summary>
    /// <remarks>
    /// A train outgrows its length where it passes a head that starts late. A few steps cut off it would travel on as
    /// a train of their own, with a message for every cell to the end of the run.
    /// </remarks>
    public static long StepsInLeg(long arrived, int trainLength) =>
        arrived <= LongestLeg(trainLength) ? arrived : trainLength;

    /// <summary>How many steps a cell may get ahead of the one it feeds.</summary>
    public static int Lead(Scenario scenario, int trainLength)
    {
        if (scenario.Scheme == Scheme.LookAhead)
        {
            // A cell needs its neighbour's density in the same step.
            return 0;
        }

        // The answer to one train is a train old when the next is made, so less would cost a message to ask again.
        return (2 * LongestLeg(trainLength)) + SpareLeadSteps;
    }

    private static int LongestLeg(int trainLength) => trainLength + (trainLength / 2);
}
