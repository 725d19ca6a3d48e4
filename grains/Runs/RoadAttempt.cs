using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>
/// A run on cell grains. It starts them, merges what they observe, and pauses them for a checkpoint: once every cell has
/// stopped and delivered its batches, their states and inboxes together are a consistent cut, whatever step each is at.
/// </summary>
internal sealed class RoadAttempt : IAttempt
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(100);

    private readonly RunRequest request;
    private readonly Claim claim;
    private readonly string? from;
    private readonly SiloAddress home;
    private readonly Store store;
    private readonly RoadPlan plan;
    private readonly int train;
    private readonly string[] keys;
    private readonly ICellGrain[] cells;

    /// <summary>The interactions of each finished cell, and −1 for the others.</summary>
    private readonly double[] collisions;
    private RoadSurvey? survey;
    private int round;

    public RoadAttempt(RunRequest request, Claim claim, string? from, SiloAddress home, IGrainFactory grains, Store store)
    {
        (this.request, this.claim, this.from, this.home, this.store) = (request, claim, from, home, store);
        (plan, train) = (new(request.Scenario, request.Replicate), Trains.Length(request.Scenario));
        string attempt = Names.Fresh();
        keys = [.. Arcs.Split(request.Scenario, request.Silos).Select((silo, cell) => Pinned.Key($"{attempt}-{cell}", silo))];
        cells = Array.ConvertAll(keys, key => grains.GetGrain<ICellGrain>(key));
        collisions = [.. keys.Select(_ => -1.0)];
    }

    /// <summary>One for each cell, and the last for the run's own state.</summary>
    public int Parts => cells.Length + 1;

    public bool MustMove { get; private set; }

    private IEnumerable<int> Unfinished => Enumerable.Range(0, cells.Length).Where(cell => collisions[cell] < 0);

    public async Task<RunResult?> ContinueAsync(Func<bool> shouldPause)
    {
        if (survey is null)
        {
            double[] saved = from is null ? collisions : await store.ReadPartAsync(from, cells.Length);
            saved.AsSpan(0, cells.Length).CopyTo(collisions);
            survey = new(plan, saved.AsSpan(cells.Length));
        }

        var broken = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Task stopped = Task.WhenAny(Task.WhenAll([.. Unfinished.Select(cell => FollowAsync(cell, broken))]), broken.Task);
        while (!stopped.IsCompleted && !shouldPause())
        {
            await stopped.OrPollEnds(Glance);
        }

        if (!stopped.IsCompleted)
        {
            await Task.WhenAll([.. Unfinished.Select(cell => cells[cell].Pause(round))]);
            await stopped;
        }

        if (broken.Task.IsCompleted)
        {
            await broken.Task;
        }

        round++;
        return Unfinished.Any() ? null : survey.Result(collisions.Sum(count => (long)count));
    }

    public Task SaveAsync(string checkpoint) => Task.WhenAll(
        [.. Unfinished.Select(cell => cells[cell].Save(checkpoint)),
            store.WritePartAsync(checkpoint, cells.Length, [.. collisions, .. survey!.Save()])]);

    public void Dispose()
    {
        foreach (int cell in Unfinished)
        {
            cells[cell].Abandon().Ignore();
        }
    }

    /// <summary>Polls one cell until it is finished or paused.</summary>
    private async Task FollowAsync(int cell, TaskCompletionSource broken)
    {
        try
        {
            string? downstream = plan.Downstream(cell) is { } next ? keys[next] : null;
            var report = await (round > 0 ? cells[cell].Poll(round)
                : cells[cell].Start(new(request.Scenario, request.Replicate, cell, downstream, train, claim, from, home)));
            for (; Merge(report) && !broken.Task.IsCompleted; report = await cells[cell].Poll(round))
            {
            }

            collisions[cell] = report.State == CellState.Finished ? report.Collisions : -1;
        }
        catch (Exception error)
        {
            broken.TrySetException(error);
        }
    }

    /// <summary>Takes in a report, and says whether its cell is still running.</summary>
    private bool Merge(CellReport report)
    {
        Array.ForEach(report.Observations, survey!.Add);
        MustMove |= report.IsDraining;
        return report.State switch
        {
            CellState.Lost => throw new OperationCanceledException(report.Cause ?? "A cell was lost."),
            CellState.Failed => throw new ArithmeticException(report.Cause),
            _ => report.State == CellState.Running,
        };
    }
}
