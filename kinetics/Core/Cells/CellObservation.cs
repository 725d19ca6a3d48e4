namespace FtlOrleans.Kinetics.Core;

/// <summary>One cell at one output time.</summary>
/// <param name="Output">The index of the output time.</param>
/// <param name="Cell">The index of the cell.</param>
/// <param name="Census">The moments and histograms of its vehicles.</param>
/// <param name="Entered">The vehicles that have entered an open road through this cell so far.</param>
/// <param name="Left">The vehicles that have left an open road through this cell so far.</param>
public sealed record CellObservation(int Output, int Cell, Census Census, long Entered, long Left);
