using FtlOrleans.Analysis;
using FtlOrleans.Contracts;

namespace FtlOrleans.Grains;

/// <summary>
/// A window that slides over a grid, with just enough points in flight to fill the cluster. Points end in any order,
/// but the cursor passes them in order, so the cursor and one tally are all that a recovery needs.
/// </summary>
internal sealed class PointWindow(GridPass pass, int cursor, RunTally settled, Func<int, IPointGrain> pointAt)
{
    /// <summary>How far the window may run ahead of one slow point.</summary>
    private const int LongestSpan = 16_384;

    /// <summary>The points in flight fill the cluster twice, so that a run is ready whenever one ends.</summary>
    private const int Oversupply = 2;

    /// <summary>The points from the cursor on that have been started.</summary>
    private readonly Queue<StartedPoint> started = new();
    private readonly Signal changed = new();
    private int pointsInFlight;
    private double weightInFlight;
    private Exception? fault;

    /// <summary>Every point before this one is finished.</summary>
    public int Cursor { get; private set; } = cursor;

    /// <summary>The runs of the points before the cursor.</summary>
    public RunTally Settled { get; private set; } = settled;

    /// <summary>The same, with those of the points in the window.</summary>
    public RunTally Progress => started.Aggregate(Settled, (sum, point) => sum + point.Tally);

    public bool HasPassedAll => Cursor == pass.Spec.Points;

    private int NextIndex => Cursor + started.Count;

    private bool HasEnded => pass.IsStopping ? pointsInFlight == 0 : HasPassedAll;

    private bool HasRoom
    {
        get
        {
            int wanted = Oversupply * pass.Dispatcher.Room;
            bool fillsCluster = pointsInFlight >= wanted && weightInFlight >= wanted;
            return !fillsCluster && started.Count < LongestSpan;
        }
    }

    /// <summary>Looks again for room, after the cluster has changed or the pass was stopped.</summary>
    public void Recheck() => changed.Raise();

    /// <summary>Ends when every point has, or when the pass is stopping and its points have let go of runs.</summary>
    public async Task SlideAsync()
    {
        while (!HasEnded)
        {
            // Taken first, since a point may end as soon as it starts.
            var change = changed.Next;
            StartPoints();
            await change;
            AdvanceCursor();
        }

        if (fault is not null)
        {
            throw new InfrastructureException(fault.Message, fault);
        }
    }

    private void StartPoints()
    {
        while (!pass.IsStopping && NextIndex < pass.Spec.Points && HasRoom)
        {
            var point = new StartedPoint(NextIndex);
            started.Enqueue(point);
            _ = FollowAsync(point);
        }
    }

    private void AdvanceCursor()
    {
        while (started.TryPeek(out var first) && first.IsFinished)
        {
            Settled += started.Dequeue().Tally;
            Cursor++;
        }
    }

    private async Task FollowAsync(StartedPoint point)
    {
        double weight = WeightOf(point.Index);
        pointsInFlight++;
        weightInFlight += weight;
        try
        {
            await PollUntilEndedAsync(point);
            point.IsFinished = !pass.IsStopping;
        }
        catch (Exception error)
        {
            // Errors that follow a stop are only its effects.
            if (!pass.IsStopping)
            {
                fault = error;
            }

            pass.Stop();
        }

        pointsInFlight--;
        weightInFlight -= weight;
        changed.Raise();
    }

    private async Task PollUntilEndedAsync(StartedPoint point)
    {
        bool isLedByAnother = ReplicateRule.GroupOf(pass.Spec, point.Index).Length == 0;
        if (isLedByAnother)
        {
            return;
        }

        var grain = pointAt(point.Index);
        PointReport report;
        do
        {
            report = await grain.Await(pass.Id, point.Index);
            point.Tally = report.Tally;
        }
        while (!report.HasEnded);
    }

    /// <summary>How much of the dispatcher's room a point's first replicates take.</summary>
    private double WeightOf(int index)
    {
        var scenario = pass.Spec.PointAt(index).Scenario;
        double seconds = scenario.Solver.Estimate(scenario).Seconds;
        return pass.Spec.ReplicatesOf(scenario).Min * Dispatcher.Weight(seconds);
    }

    private sealed class StartedPoint(int index)
    {
        public int Index => index;

        public RunTally Tally { get; set; } = RunTally.Zero;

        public bool IsFinished { get; set; }
    }
}
