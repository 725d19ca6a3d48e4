namespace FtlOrleans.Kinetics.Core;

/// <summary>An explicit finite-volume scheme for a road.</summary>
internal interface IRoadScheme
{
    /// <summary>The longest stable Δt.</summary>
    double LongestStep { get; }

    /// <summary>Advances the cell averages in place, and returns the mass that entered and left the road.</summary>
    (double In, double Out) Step(Span<double> state, double duration);
}
