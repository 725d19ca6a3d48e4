using System.Collections.Concurrent;
using FtlOrleans.Analysis;
using FtlOrleans.Contracts;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

/// <summary>
/// The runs of a spec, each computed by the plain loop when it is first asked for: the oracle for the grains.
/// </summary>
internal sealed class PlainLoop : IRunSource
{
    private readonly Dictionary<string, Scenario> scenarios = [];
    private readonly ConcurrentDictionary<string, StoredRun> runs = [];

    public PlainLoop(Spec spec)
    {
        foreach (var scenario in spec.Computed)
        {
            scenarios[PointKey.Of(scenario, Solvers.NumericsVersion).Run(0).Split('-')[0]] = scenario;
        }
    }

    /// <summary>The number of distinct runs asked for so far.</summary>
    public int Computed => runs.Count;

    /// <summary>A finished sweep. Its status counts the least number of runs, and no collisions.</summary>
    public static SweepData Data(Spec spec) => new(spec, new()
    {
        Id = "plain-loop",
        Name = spec.Name,
        State = SweepState.Done,
        Points = spec.Points,
        PointsDone = spec.Points,
        Runs = new() { Total = spec.Runs, Computed = spec.Runs },
        NumericsVersion = Solvers.NumericsVersion,
    }, new PlainLoop(spec));

    public static SweepData Data(string spec) => Data(Spec.Parse(spec));

    public Task<StoredRun[]> ReadAsync(IReadOnlyList<string> keys, CancellationToken cancellation) =>
        Task.FromResult<StoredRun[]>([.. keys.Select(key => runs.GetOrAdd(key, Compute))]);

    private StoredRun Compute(string key)
    {
        string[] parts = key.Split('-');
        var scenario = scenarios[parts[0]];
        try
        {
            return new(Run.ToEnd(scenario, int.Parse(parts[1], provider: null)), null);
        }
        catch (Exception failure)
        {
            return new(null, failure.Message);
        }
    }
}
