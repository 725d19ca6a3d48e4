using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// Runs that are computed together. On a road they share the mesh, the scheme and the output times, so that one grain
/// and one message serve a cell of them all. They share no numbers, so no run's bytes depend on its companions.
/// </summary>
[GenerateSerializer, Immutable]
internal sealed class Bundle(RunInput[] runs)
{
    [NonSerialized]
    private RoadPlan[]? plans;

    [NonSerialized]
    private double bytes;

    [Id(0)]
    public RunInput[] Runs { get; } = runs;

    /// <summary>Any of the scenarios, for what they all share.</summary>
    public Scenario Road => Runs[0].Scenario;

    /// <summary>The plan of each run on a road. All cells on one silo use the same.</summary>
    public RoadPlan[] Plans => plans ??= Array.ConvertAll(Runs, run => new RoadPlan(run.Scenario, run.Replicate));

    /// <summary>The most memory that it holds. Runs with no cells go one after the other.</summary>
    public double EstimateBytes()
    {
        if (bytes == 0)
        {
            var costs = Array.ConvertAll(Runs, run => run.Scenario.Solver.Estimate(run.Scenario));
            bytes = Road.HasCellGrains()
                ? costs[0].SharedBytes + costs.Sum(cost => cost.OwnBytes)
                : costs.Max(cost => cost.Bytes);
        }

        return bytes;
    }

    /// <summary>The key of each run in the store.</summary>
    public string[] Keys(int numericsVersion)
    {
        string[] keys = new string[Runs.Length];
        PointKey point = default;
        for (int i = 0; i < Runs.Length; i++)
        {
            if (i == 0 || !ReferenceEquals(Runs[i].Scenario, Runs[i - 1].Scenario))
            {
                point = PointKey.Of(Runs[i].Scenario, numericsVersion);
            }

            keys[i] = point.Run(Runs[i].Replicate);
        }

        return keys;
    }
}

/// <summary>One run.</summary>
/// <param name="Scenario">What to compute.</param>
/// <param name="Replicate">Which replicate of it.</param>
/// <param name="Watched">The statistic that the asker wants back, if any.</param>
[GenerateSerializer, Immutable]
internal readonly record struct RunInput(Scenario Scenario, int Replicate, int? Watched);
