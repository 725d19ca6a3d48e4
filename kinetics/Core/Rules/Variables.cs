namespace FtlOrleans.Kinetics.Core;

/// <summary>What a <see cref="Formula"/> may read beside parameters. <see cref="Operation"/> describes each.</summary>
public readonly record struct Variables(
    double State = 0,
    double Leader = 0,
    double Density = 0,
    double DesiredHeadway = 0,
    double Theta = 0,
    double Eta = 0,
    double Uniform = 0)
{
    internal double this[Operation variable] => variable switch
    {
        Operation.State => State,
        Operation.Leader => Leader,
        Operation.Density => Density,
        Operation.DesiredHeadway => DesiredHeadway,
        Operation.Theta => Theta,
        Operation.Eta => Eta,
        Operation.Uniform => Uniform,
        _ => throw new ArgumentOutOfRangeException(nameof(variable)),
    };
}
