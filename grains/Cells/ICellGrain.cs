using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// One cell of one attempt at a run. The attempt is part of its key, so no message can reach another attempt's cells.
/// </summary>
/// <remarks>A round is the time between two pauses. The run counts them from 0.</remarks>
[Alias("cell")]
internal interface ICellGrain : IGrainWithStringKey
{
    /// <summary>Sets the cell going, then answers as <see cref="Poll"/> does.</summary>
    Task<CellReport> Start(CellSetup setup);

    /// <summary>Ends the pauses of earlier rounds, and waits for news.</summary>
    Task<CellReport> Poll(int round);

    /// <summary>Takes vehicles from upstream, and answers on reaching <see cref="Handover.AnswerAt"/>.</summary>
    ValueTask<Receipt> Receive(Handover handover);

    /// <summary>Stops computing until a later round is polled.</summary>
    Task Pause(int round);

    /// <summary>Writes its part of a checkpoint, once every cell has reported that it is paused or finished.</summary>
    [ResponseTimeout("00:10:00")]
    Task Save(string checkpointId);

    /// <summary>Stops for good, and frees its memory.</summary>
    [OneWay]
    Task Abandon();
}

/// <summary>All that a cell needs to start.</summary>
/// <param name="Scenario">What the run computes.</param>
/// <param name="Replicate">Which replicate of it.</param>
/// <param name="Index">Which cell of the road this is.</param>
/// <param name="DownstreamKey">The cell that takes its leavers, or null at the end of an open road.</param>
/// <param name="TrainLength">See <see cref="Trains"/>.</param>
/// <param name="Priority">Its run's place in the queue for workers.</param>
/// <param name="CheckpointId">The checkpoint to go on from, if any.</param>
/// <param name="RunSilo">The silo of its run.</param>
[GenerateSerializer, Immutable]
internal sealed record CellSetup(
    Scenario Scenario,
    int Replicate,
    int Index,
    string? DownstreamKey,
    int TrainLength,
    RunPriority Priority,
    string? CheckpointId,
    SiloAddress RunSilo);

/// <summary>The batches of consecutive steps, on their way to the cell downstream.</summary>
/// <param name="FirstStep">The step of the first batch.</param>
/// <param name="Counts">How many vehicles each batch has.</param>
/// <param name="Vehicles">The packed vehicles of each batch.</param>
/// <param name="AnswerAt">The step that the receiver must reach before the sender may go on.</param>
[GenerateSerializer, Immutable]
internal sealed record Handover(long FirstStep, int[] Counts, double[][] Vehicles, long AnswerAt);

/// <summary>The step that a cell has reached, and how many vehicles it began that step with.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Receipt(long Step, int Count)
{
    /// <summary>From a cell that has no vehicles yet.</summary>
    public static Receipt None => new(-1, 0);
}

/// <summary>A cell's state, and the observations that it has made since its last report.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellReport(
    CellState State, CellObservation[] Observations, long Collisions, bool IsDraining, string? Cause);

/// <summary>How a cell stands, as its run sees it. <see cref="CellPhase"/> says what a running cell does.</summary>
internal enum CellState
{
    Running,

    /// <summary>Not computing, and with all its batches delivered.</summary>
    Paused,

    /// <summary>Past its last observation, and with all its batches delivered.</summary>
    Finished,

    /// <summary>It, or its neighbour, was lost with a silo.</summary>
    Lost,

    /// <summary>Its numerics threw.</summary>
    Failed,
}
