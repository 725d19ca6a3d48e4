namespace FtlOrleans.Specs;

/// <summary>A sweep's distinct points, in order. Safe to read from any thread.</summary>
internal interface IGrid
{
    int Count { get; }

    /// <summary>How many of them have particles, and so replicates.</summary>
    int CountWithParticles { get; }

    /// <summary>Whether every point with particles has a baseline.</summary>
    bool IsPaired { get; }

    Coordinates At(int index);

    /// <summary>The same point with p = 0, if the grid holds it.</summary>
    int? BaselineOf(int index);

    /// <summary>Every point whose baseline this is, itself included, in ascending order.</summary>
    int[] PartnersOf(int baseline);
}
