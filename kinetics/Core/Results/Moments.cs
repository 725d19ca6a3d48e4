namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The first two moments of headway and speed in a group of vehicles, with the group's weight: a density or a count.
/// </summary>
public readonly record struct Moments(
    double Weight, double MeanHeadway, double HeadwayVariance, double MeanSpeed, double SpeedVariance);
