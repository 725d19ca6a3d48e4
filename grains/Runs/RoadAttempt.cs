using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// Runs on cell grains. It starts them, merges what they observe, and pauses them for a checkpoint. Once every cell
/// has stopped and delivered its batches, their states and inboxes are a consistent cut, whatever step each is at.
/// </summary>
internal sealed class RoadAttempt : IAttempt
{
    /// <summary>Stands in a checkpoint in place of the collisions of a cell that has not finished.</summary>
    private const long Unfinished = -1;

    private static readonly TimeSpan CheckForPauseEvery = TimeSpan.FromMilliseconds(100);

    private readonly string attemptId = Ids.Fresh();
    private readonly Bundle bundle;
    private readonly RunPriority priority;
    private readonly string? resumeFrom;
    private readonly SiloAddress runSilo;
    private readonly Store store;
    private readonly int trainLength;
    private readonly string[] cellKeys;
    private readonly ICellGrain[] cells;

    /// <summary>The interactions of each run, in each cell that has finished.</summary>
    private readonly long[]?[] collisionsOfCell;
    private RoadSurvey[]? surveys;

    /// <summary>How many times the cells have been paused.</summary>
    private int round;

    public RoadAttempt(
        WorkRequest request,
        RunPriority priority,
        string? resumeFrom,
        SiloAddress runSilo,
        IGrainFactory grains,
        Store store)
    {
        bundle = request.Bundle;
        this.priority = priority;
        this.resumeFrom = resumeFrom;
        this.runSilo = runSilo;
        this.store = store;
        trainLength = Trains.Length(bundle.Road);

        var siloOfCell = RoadPartition.Split(bundle.Road, request.Silos);
        cellKeys = [.. siloOfCell.Select((silo, cell) => Pinned.Key($"{attemptId}-{cell}", silo))];
        cells = Array.ConvertAll(cellKeys, key => grains.GetGrain<ICellGrain>(key));
        collisionsOfCell = new long[cells.Length][];
    }

    /// <summary>One for each cell, and the last for the run's own state.</summary>
    public int Parts => cells.Length + 1;

    public bool MustMove { get; private set; }

    private int OwnPart => cells.Length;

    private IEnumerable<int> UnfinishedCells =>
        Enumerable.Range(0, cells.Length).Where(cell => collisionsOfCell[cell] is null);

    public async Task<RunResult[]?> ContinueAsync(Func<bool> shouldPause)
    {
        if (surveys is null && resumeFrom is not null)
        {
            RestoreOwnPart(await store.ReadPartAsync(resumeFrom, OwnPart));
        }

        surveys ??= Array.ConvertAll(bundle.Plans, plan => new RoadSurvey(plan));
        await RunRoundAsync(shouldPause);
        round++;
        if (UnfinishedCells.Any())
        {
            return null;
        }

        return [.. surveys.Select((survey, run) => survey.Result(collisionsOfCell.Sum(ofCell => ofCell![run])))];
    }

    public Task SaveAsync(string checkpointId)
    {
        List<Task> writes = [.. UnfinishedCells.Select(cell => cells[cell].Save(checkpointId))];
        writes.Add(store.WritePartAsync(checkpointId, OwnPart, SaveOwnPart()));
        return Task.WhenAll(writes);
    }

    public void Dispose()
    {
        foreach (int cell in UnfinishedCells)
        {
            cells[cell].Abandon().Ignore();
        }
    }

    private double[] SaveOwnPart()
    {
        var writer = new CheckpointWriter();
        foreach (long[]? collisions in collisionsOfCell)
        {
            writer.WriteInt64(collisions?.Single() ?? Unfinished);
        }

        writer.WriteDoubles(surveys!.Single().Save());
        return writer.ToArray();
    }

    private void RestoreOwnPart(double[] part)
    {
        var reader = new CheckpointReader(part);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            long collisions = reader.ReadInt64();
            collisionsOfCell[cell] = collisions == Unfinished ? null : [collisions];
        }

        surveys = [new(bundle.Plans.Single(), reader.ReadToEnd())];
    }

    /// <summary>Lets the cells compute until each is finished or paused. Throws as soon as one is broken.</summary>
    private async Task RunRoundAsync(Func<bool> shouldPause)
    {
        var firstError = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task allAtRest = Task.WhenAll([.. UnfinishedCells.Select(cell => FollowAsync(cell, firstError))]);
        Task roundOver = Task.WhenAny(allAtRest, firstError.Task);
        while (!roundOver.IsCompleted && !shouldPause())
        {
            await roundOver.OrPollEnds(CheckForPauseEvery);
        }

        if (!roundOver.IsCompleted)
        {
            await Task.WhenAll([.. UnfinishedCells.Select(cell => cells[cell].Pause(round))]);
            await roundOver;
        }

        if (firstError.Task.IsCompleted)
        {
            await firstError.Task;
        }
    }

    /// <summary>Polls one cell until it is finished or paused, or any cell is broken.</summary>
    private async Task FollowAsync(int cell, TaskCompletionSource firstError)
    {
        try
        {
            var report = round == 0 ? await cells[cell].Start(SetupOf(cell)) : await cells[cell].Poll(round);
            Merge(report);
            while (report.State == CellState.Running && !firstError.Task.IsCompleted)
            {
                report = await cells[cell].Poll(round);
                Merge(report);
            }

            if (report.State == CellState.Finished)
            {
                collisionsOfCell[cell] = report.Collisions;
            }
        }
        catch (Exception error)
        {
            firstError.TrySetException(error);
        }
    }

    private CellSetup SetupOf(int cell)
    {
        string? downstreamKey = bundle.Plans[0].Downstream(cell) is { } next ? cellKeys[next] : null;
        return new(attemptId, bundle, cell, downstreamKey, trainLength, priority, resumeFrom, runSilo);
    }

    /// <summary>Takes in a report, and throws if its cell is lost or has failed.</summary>
    private void Merge(CellReport report)
    {
        foreach (var (run, observation) in report.Observations)
        {
            surveys![run].Add(observation);
        }

        MustMove |= report.IsDraining;
        switch (report.State)
        {
            case CellState.Lost:
                throw new OperationCanceledException(report.Cause ?? "A cell was lost.");
            case CellState.Failed:
                throw new ArithmeticException(report.Cause);
        }
    }
}
