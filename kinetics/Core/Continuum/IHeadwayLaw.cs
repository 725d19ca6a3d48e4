namespace FtlOrleans.Kinetics.Core;

/// <summary>A distribution of headways that is known as a function, and not by a sample.</summary>
internal interface IHeadwayLaw
{
    /// <summary>The moments of headway and speed, with weight 1. An infinite variance is NaN.</summary>
    Moments Moments { get; }

    /// <summary>The share of vehicles with a headway in [from, to). The end may be infinite.</summary>
    double Between(double from, double to);
}
