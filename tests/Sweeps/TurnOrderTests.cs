using FtlOrleans.Grains;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

public sealed class TurnOrderTests
{
    private const int Cells = 200;
    private const int Steps = 80;
    private const int CellsInCache = 16;

    [Fact]
    public void Under_look_ahead_most_turns_find_their_cell_in_cache()
    {
        Assert.InRange(ShareOfTurnsInCache(Scheme.LookAhead), 0.8, 1);

        // The order of the other scheme would lose every cell between two steps.
        Assert.Equal(0, ShareOfTurnsInCache(Scheme.Local));
    }

    /// <summary>Takes a ring through its steps. A cell makes one once both its neighbours have begun it.</summary>
    private static double ShareOfTurnsInCache(Scheme scheme)
    {
        var road = new Scenario { Solver = Solvers.Kinetic, Scheme = scheme, Cells = Cells };
        long[] steps = new long[Cells];
        bool IsReady(int cell) =>
            steps[cell] < Steps
            && steps[cell] <= steps[(cell + 1) % Cells]
            && steps[cell] <= steps[(cell + Cells - 1) % Cells];

        List<int> latestFirst = [];
        int hits = 0;
        for (int turn = 0; turn < Cells * Steps; turn++)
        {
            int next = Enumerable.Range(0, Cells).Where(IsReady).MinBy(cell => TurnOrder.Rank(road, cell, steps[cell]));
            steps[next]++;
            hits += latestFirst.Take(CellsInCache).Contains(next) ? 1 : 0;
            latestFirst.Remove(next);
            latestFirst.Insert(0, next);
        }

        return (double)hits / (Cells * Steps);
    }
}
