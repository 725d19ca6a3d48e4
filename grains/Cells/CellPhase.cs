namespace FtlOrleans.Grains;

/// <summary>What a started cell does next, or what it waits for. docs/architecture.md draws the transitions.</summary>
internal enum CellPhase
{
    /// <summary>It has no vehicles yet, and waits for its first batch (see <see cref="Trains"/>).</summary>
    AwaitingPrompt,

    /// <summary>It makes its initial vehicles, or restores those of a checkpoint.</summary>
    Populating,

    /// <summary>It measures its vehicles, at an output time.</summary>
    Observing,

    /// <summary>It is as far ahead of the cell downstream as it may get, and waits for that one to catch up.</summary>
    AwaitingReceipt,

    /// <summary>It collides its vehicles, then moves them and hands over those that leave.</summary>
    Colliding,

    /// <summary>It has moved, and waits for what the cell upstream moved out in the same step.</summary>
    AwaitingBatch,

    /// <summary>It takes in the arriving vehicles, which ends the step.</summary>
    Absorbing,

    /// <summary>It has made its last observation.</summary>
    Finished,
}
