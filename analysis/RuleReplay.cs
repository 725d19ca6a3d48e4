using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>How many replicates of a point the tables read, and whether the rule can still want more.</summary>
public readonly record struct Quota(int Count, bool IsFinal);

/// <summary>Finds each point's replicates by replaying <see cref="ReplicateRule"/>, so that other stored runs play no part.</summary>
internal sealed class RuleReplay(SweepData data, CancellationToken cancellation)
{
    private const int MostValues = 4 << 20;

    // Eight bytes a point, since a baseline's partners lie all over the grid.
    private readonly Quota[] quotas = data.Spec.Replicates.Precision is null ? [] : new Quota[data.Spec.Points];

    public Quota this[Point point] => quotas.Length == 0 ? new(data.Spec.ReplicatesOf(point.Scenario).Min, true) : quotas[point.Index];

    /// <summary>Makes the quotas of these points and their baselines known. Many groups go through their rounds together.</summary>
    public async Task DecideAsync(int[] indices)
    {
        if (quotas.Length == 0)
        {
            return;
        }

        var spec = data.Spec;
        var leaders = indices.Concat(indices.Select(index => spec.BaselineOf(index) ?? index))
            .Select(index => ReplicateRule.LeaderOf(spec, index)).Distinct();
        List<Group> groups = [];
        long values = 0;
        foreach (int leader in leaders.Where(leader => quotas[leader].Count == 0))
        {
            Point[] points = [.. ReplicateRule.GroupOf(spec, leader).Select(spec.PointAt)];
            groups.Add(new(points, new(spec, points)));
            values += (long)points.Length * spec.Replicates.Max * spec.Times.Length;
            if (values > MostValues)
            {
                await ReplayAsync(groups);
                values = 0;
            }
        }

        await ReplayAsync(groups);
    }

    private static ValueTask Take(RunBatch<(Group, int)> batch)
    {
        foreach (var (i, run) in batch.Runs.Index())
        {
            var (group, member) = batch.Owners[i];
            group.Failed |= run.Failure is not null;
            group.Incomplete |= run.Result is null;
            if (run.Result is { } result)
            {
                var watched = group.Rule.Watched!;
                group.Rule.Add(member, batch.Replicates[i], [.. result.Observations.Select(observation => observation[watched])]);
            }
        }

        return default;
    }

    /// <summary>Replays the groups to their ends, which empties the list.</summary>
    private async Task ReplayAsync(List<Group> groups)
    {
        var batches = new RunBatches<(Group, int)>(data, Take, cancellation);
        while (groups.Count > 0)
        {
            foreach (var group in groups)
            {
                foreach (var (member, point) in group.Points.Index())
                {
                    int read = quotas[point.Index].Count, wanted = group.Rule.Wanted(member);
                    quotas[point.Index] = new(wanted, true);
                    if (group.Rule.Watched is not null && wanted > read)
                    {
                        await batches.AskAsync((group, member), point.Scenario, read, wanted);
                    }
                }
            }

            await batches.FlushAsync();
            foreach (var point in groups.Where(group => group.Incomplete && !group.Failed).SelectMany(group => group.Points))
            {
                quotas[point.Index] = quotas[point.Index] with { IsFinal = false };
            }

            groups.RemoveAll(group => group.Incomplete || !group.Rule.Extend());
        }
    }

    private sealed record Group(Point[] Points, ReplicateRule Rule)
    {
        public bool Failed { get; set; }

        public bool Incomplete { get; set; }
    }
}
