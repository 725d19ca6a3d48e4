using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>One of a group of points whose replicates are decided together, or a coarser mesh of one.</summary>
/// <param name="pass">The pass over the grid that has reached the group.</param>
/// <param name="rule">Decides the replicates of the whole group.</param>
/// <param name="point">This member.</param>
/// <param name="position">Its position in the group.</param>
internal sealed class GroupMember(GridPass pass, ReplicateRule rule, Point point, int position)
{
    private PointKey? key;

    public Scenario Scenario => point.Scenario;

    /// <summary>The estimate for one of its runs.</summary>
    public Cost Cost { get; } = point.Scenario.Solver.Estimate(point.Scenario);

    /// <summary>The replicates that the rule wants so far.</summary>
    public int Wanted => rule.Wanted(position);

    /// <summary>The replicates that have been given out.</summary>
    public int Launched { get; set; }

    /// <summary>Whether a run has failed whose value the rule waits for.</summary>
    public bool StopsRounds { get; private set; }

    /// <summary>A coarser mesh gets the replicates of its point, and has no say in them.</summary>
    private bool IsCoarserMesh { get; init; }

    /// <summary>This member, and then its coarser meshes.</summary>
    public IEnumerable<GroupMember> WithCoarserMeshes()
    {
        yield return this;
        foreach (var (mesh, scenario) in pass.Spec.CoarserMeshesOf(point.Scenario).Index())
        {
            // The first round of a shared mesh is another point's to run and to count.
            yield return new(pass, rule, point with { Scenario = scenario }, position)
            {
                IsCoarserMesh = true,
                Launched = pass.Spec.IsSharedMesh(point.Index, mesh) ? Wanted : 0,
            };
        }
    }

    public string RunKey(int replicate)
    {
        key ??= PointKey.Of(Scenario, pass.NumericsVersion);
        return key.Value.Run(replicate);
    }

    public RunInput InputOf(int replicate) => new(Scenario, replicate, rule.Watched?.Index);

    /// <summary>Gives an ended run to the rule, and returns the tally of that one run.</summary>
    public RunTally Accept(int replicate, RunReport report)
    {
        if (report.Watched is { } values && !IsCoarserMesh)
        {
            rule.Add(position, replicate, values);
        }

        StopsRounds |= report.State == RunState.Failed && !IsCoarserMesh;

        // Who wants a shared mesh after the first round is known only now. All but one take it off the total again.
        if (pass.Spec.MayShareMeshes && replicate >= pass.Spec.Replicates.Min && !pass.CountsOnce(RunKey(replicate)))
        {
            return RunTally.Zero with { Total = -1 };
        }

        var ended = RunTally.Zero with { EstimatedSeconds = Cost.Seconds };
        if (report.State == RunState.Failed)
        {
            string where = IsCoarserMesh ? $"On the {point.Scenario.Cells} cells of mesh_check: " : "";
            return ended with { Failed = 1, Failures = [new(point.Index, replicate, where + report.Cause)] };
        }

        if (!report.IsReused)
        {
            return ended with { Computed = 1, Collisions = report.Collisions };
        }

        return ended with { Reused = 1 };
    }
}
