using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>One of a group of points whose replicates are decided together.</summary>
/// <param name="pass">The pass over the grid that has reached the group.</param>
/// <param name="rule">Decides the replicates of the whole group.</param>
/// <param name="point">This member.</param>
/// <param name="position">Its position in the group.</param>
/// <param name="leaderIndex">The point that leads the group, whose turn at the dispatcher all members share.</param>
internal sealed class GroupMember(GridPass pass, ReplicateRule rule, Point point, int position, int leaderIndex)
{
    private readonly PointKey key = PointKey.Of(point.Scenario, pass.NumericsVersion);
    private int? mostSilos;

    public GridPass Pass => pass;

    /// <summary>The estimate for one of its runs.</summary>
    public Cost Cost { get; } = point.Scenario.Solver.Estimate(point.Scenario);

    /// <summary>The replicates that the rule wants so far.</summary>
    public int Wanted => rule.Wanted(position);

    /// <summary>The replicates that have been started, or found stored.</summary>
    public int Launched { get; set; }

    public string RunKey(int replicate) => key.Run(replicate);

    public Task<Dispatcher.Lease?> AcquireLeaseAsync()
    {
        mostSilos ??= RoadPartition.MostSilos(point.Scenario, Cost);
        return pass.Dispatcher.AcquireAsync(leaderIndex, Cost.Seconds, mostSilos.Value);
    }

    public RunRequest RequestFor(int replicate, Capacity[] silos) =>
        new(point.Scenario, replicate, pass.NumericsVersion, pass.SubmissionId, silos, rule.Watched?.Index);

    public RunReport ReportOf(RunRecord stored) => RunReport.Of(stored, rule.Watched?.Index);

    /// <summary>Gives an ended run to the rule, and returns the tally of that one run.</summary>
    public RunTally Accept(int replicate, RunReport report)
    {
        if (report.Watched is { } values)
        {
            rule.Add(position, replicate, values);
        }

        var ended = RunTally.Zero with { EstimatedSeconds = Cost.Seconds };
        if (report.State == RunState.Failed)
        {
            return ended with { Failed = 1, Failures = [new(point.Index, replicate, report.Cause ?? "")] };
        }

        if (report.SubmissionId == pass.SubmissionId)
        {
            return ended with { Computed = 1, Collisions = report.Collisions };
        }

        return ended with { Reused = 1 };
    }
}
