using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Which of a road's cells gets a worker first, of those that are ready. No result depends on it.</summary>
/// <remarks>
/// The cell that is furthest behind goes first. But under look-ahead a turn is one step, and the whole road would then
/// pass through the cache in each. So there a wave runs down the road, and takes each cell through a band of steps:
/// <code>
/// step 2    5  8  11
/// step 1    2  4  7  10      the order of the turns, in a band of three steps
/// step 0    0  1  3  6  9
/// cell      0  1  2  3  4
/// </code>
/// </remarks>
internal static class TurnOrder
{
    /// <summary>The wave is this many cells wide, and they should fit the processor's last cache together.</summary>
    private const int StepsInBand = 8;

    /// <summary>The rank of a cell's turn at a step. The lowest goes first.</summary>
    public static long Rank(Scenario road, int cell, long step)
    {
        if (road.Scheme != Scheme.LookAhead)
        {
            return step;
        }

        var (band, stepInBand) = Math.DivRem(step, StepsInBand);
        long wavePlace = (band * (road.Cells + StepsInBand)) + cell + stepInBand;
        return (wavePlace * StepsInBand) + stepInBand;
    }
}
