namespace FtlOrleans.Kinetics.Core;

/// <summary>What a worker will need after a move. No result depends on it.</summary>
/// <param name="batch">The batch that the cell absorbs next, if it is known.</param>
/// <param name="cell">The cell that the worker turns to next, if it is another.</param>
public readonly ref struct Upcoming(ReadOnlySpan<double> batch, Cell? cell)
{
    internal ReadOnlySpan<double> Batch { get; } = batch;

    internal Vehicles? Vehicles { get; } = cell?.Vehicles;
}
