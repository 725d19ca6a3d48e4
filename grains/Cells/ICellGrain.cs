using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>
/// One cell of road, in one attempt at a bundle of runs. The attempt is part of its key, so no message can reach
/// another attempt's cells.
/// </summary>
/// <remarks>A round is the time between two pauses. The attempt counts them from 0.</remarks>
[Alias("cell2")]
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

    /// <summary>Writes its part of a lone run's checkpoint, once every cell is paused or finished.</summary>
    [ResponseTimeout("00:10:00")]
    Task Save(string checkpointId);

    /// <summary>Stops for good, and frees its memory.</summary>
    [OneWay]
    Task Abandon();
}

/// <summary>All that a cell needs to start.</summary>
/// <param name="AttemptId">What the keys of all cells of the attempt start with.</param>
/// <param name="Bundle">The runs that it holds.</param>
/// <param name="Index">Which cell of the road this is.</param>
/// <param name="DownstreamKey">The cell that takes its leavers, or null at the end of an open road.</param>
/// <param name="TrainLength">See <see cref="Trains"/>.</param>
/// <param name="Priority">Its attempt's place in the queue for workers.</param>
/// <param name="CheckpointId">The checkpoint to go on from, if any.</param>
/// <param name="RunSilo">The silo that started it.</param>
[GenerateSerializer, Immutable]
internal sealed record CellSetup(
    string AttemptId,
    Bundle Bundle,
    int Index,
    string? DownstreamKey,
    int TrainLength,
    RunPriority Priority,
    string? CheckpointId,
    SiloAddress RunSilo);

/// <summary>Vehicles on their way to the cell downstream.</summary>
/// <param name="Trains">In order. With none, the sender only asks for a receipt.</param>
/// <param name="AnswerAt">The step that the receiver must reach before the sender may go on.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Handover(Train[] Trains, long AnswerAt);

/// <summary>How far a cell has come.</summary>
/// <param name="Step">The step that it has reached.</param>
/// <param name="Counts">Under look-ahead, how many vehicles each run begins that step with.</param>
[GenerateSerializer, Immutable]
internal readonly record struct Receipt(long Step, int[] Counts)
{
    /// <summary>From a cell that has no vehicles yet.</summary>
    public static Receipt None => new(-1, []);
}

/// <summary>What a cell has observed of the run at this place in its bundle.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct RunObservation(int Run, CellObservation Observation);

/// <summary>A cell's state, the observations since its last report, and each run's interactions so far.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellReport(
    CellState State, RunObservation[] Observations, long[] Collisions, bool IsDraining, string? Cause);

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
