using FtlOrleans.Kinetics.Core;
using Orleans.Concurrency;

namespace FtlOrleans.Grains;

/// <summary>One cell of one attempt at a run. The attempt is part of its key, so no message can reach another attempt's cells.</summary>
[Alias("cell")]
internal interface ICellGrain : IGrainWithStringKey
{
    /// <summary>Sets the cell going, then answers as <see cref="Poll"/> does.</summary>
    Task<CellReport> Start(CellSetup setup);

    /// <summary>Ends the pauses of earlier rounds, and waits for news.</summary>
    Task<CellReport> Poll(int round);

    /// <summary>Takes vehicles from the cell upstream, and answers once this cell has reached <see cref="Handover.AnswerAt"/>.</summary>
    ValueTask<Receipt> Receive(Handover handover);

    /// <summary>Stops computing until a later round is polled.</summary>
    Task Pause(int round);

    /// <summary>Writes this cell's part of a checkpoint. Every cell must have reported that it is paused or finished.</summary>
    [ResponseTimeout("00:10:00")]
    Task Save(string checkpoint);

    [OneWay]
    Task Abandon();
}

/// <summary>
/// All that a cell needs; <paramref name="Downstream"/> is the key of its neighbour, and <paramref name="Run"/> its run's silo.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed record CellSetup(
    Scenario Scenario, int Replicate, int Index, string? Downstream, int Train, Claim Claim, string? Checkpoint, SiloAddress Run);

/// <summary>The batches of consecutive steps, from <paramref name="FirstStep"/> on.</summary>
[GenerateSerializer, Immutable]
public sealed record Handover(long FirstStep, int[] Counts, double[][] Vehicles, long AnswerAt);

/// <summary>The step that a cell has reached, and how many vehicles it began that step with.</summary>
[GenerateSerializer, Immutable]
internal readonly record struct Receipt(long Step, int Count)
{
    public static Receipt None => new(-1, 0);
}

/// <summary>A cell's state, and the observations that it has made since its last report.</summary>
[GenerateSerializer, Immutable]
internal sealed record CellReport(CellState State, CellObservation[] Observations, long Collisions, bool IsDraining, string? Cause);

internal enum CellState
{
    Running,

    /// <summary>Not computing, and with all its batches delivered.</summary>
    Paused,
    Finished,

    /// <summary>It, or its neighbour, was lost with a silo.</summary>
    Lost,

    /// <summary>Its numerics threw.</summary>
    Failed,
}
