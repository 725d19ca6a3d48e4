using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>One row of the summary: a point at one time, without its profiles and distributions.</summary>
public sealed record PointRow(Point Point, PointStatus Status, int Replicates, bool HasValues, Estimate[] Estimates)
{
    public const string SpeedVariance = "speed_variance";
    public const string LocalSpeedVariance = "local_speed_variance";
    public const string MeanSpeed = "mean_speed";
    public const string Flux = "flux";

    /// <summary>The statistics and effects that a row holds.</summary>
    public static readonly string[] Names =
        [.. Statistic.All.Select(statistic => statistic.Name), .. Effect.All.Select(effect => effect.Column)];

    public AxisValue this[Parameter axis] => Point[axis];

    public Estimate this[string column] => Estimates[Array.IndexOf(Names, column)];

    public Estimate this[Effect effect] => this[effect.Column];

    public bool IsOnRoad => Point.Scenario.HasRoad;

    /// <summary>Whether it has assisted vehicles and a baseline to compare them with.</summary>
    public bool HasEffect =>
        Point.Scenario.P > 0 && (this[Effect.VarianceReduction].IsDefined || this[Effect.FluxChange].IsDefined);

    public static PointRow Of(PointResult result, int time)
    {
        var estimates = new Estimate[Names.Length];
        for (int column = 0; column < estimates.Length; column++)
        {
            estimates[column] = result[time, Names[column]];
        }

        return new(result.Point, result.Status, result.Replicates, result.HasValues, estimates);
    }
}
