namespace FtlOrleans.Specs;

/// <summary>A sweep's distinct points, in order. Safe to read from any thread.</summary>
internal interface IGrid
{
    int Count { get; }

    /// <summary>How many of them have particles, and so replicates.</summary>
    int Stochastic { get; }

    /// <summary>Whether every point with particles has a baseline.</summary>
    bool IsPaired { get; }

    Coordinates At(int index);

    int? BaselineOf(int index);

    int[] PartnersOf(int baseline);
}
