namespace FtlOrleans.Grains;

/// <summary>
/// A window that slides over a grid, and starts a point whenever those in it have no run to give. Points end in any
/// order, but the cursor passes them in order, so the cursor and one tally are all that a recovery needs.
/// </summary>
internal sealed class PointWindow(GridPass pass, int cursor, RunTally settled)
{
    /// <summary>How far the window may run ahead of one slow point.</summary>
    private const int LongestSpan = 16_384;

    /// <summary>The points from the cursor on that have been started.</summary>
    private readonly Queue<PointRuns> started = new();

    /// <summary>Those of them that may have runs to give, earliest first.</summary>
    private readonly PriorityQueue<PointRuns, int> giving = new();

    /// <summary>Every point before this one is finished.</summary>
    public int Cursor { get; private set; } = cursor;

    /// <summary>The runs of the points before the cursor.</summary>
    public RunTally Settled { get; private set; } = settled;

    /// <summary>The same, with those of the points in the window.</summary>
    public RunTally Progress => started.Aggregate(Settled, (sum, point) => sum + point.Tally);

    public bool HasPassedAll => Cursor == pass.Spec.Points;

    /// <summary>The next run that is wanted, or null if there is none until others have ended.</summary>
    public WantedRun? TakeNext()
    {
        while (giving.Count > 0 || TryStartPoint())
        {
            if (giving.Peek().TakeNext() is { } run)
            {
                return run;
            }

            giving.Dequeue();
            AdvanceCursor();
        }

        return null;
    }

    /// <summary>Counts a run that has ended.</summary>
    public void Accept(WantedRun run, RunReport report)
    {
        if (run.Point.Accept(run, report))
        {
            giving.Enqueue(run.Point, run.Point.Index);
        }

        AdvanceCursor();
    }

    private bool TryStartPoint()
    {
        int index = Cursor + started.Count;
        if (index == pass.Spec.Points || started.Count == LongestSpan)
        {
            return false;
        }

        var point = new PointRuns(pass, index);
        started.Enqueue(point);
        giving.Enqueue(point, index);
        return true;
    }

    private void AdvanceCursor()
    {
        while (started.TryPeek(out var first) && first.IsFinished)
        {
            Settled += started.Dequeue().Tally;
            Cursor++;
        }
    }
}
