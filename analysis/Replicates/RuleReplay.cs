using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// Finds each point's <see cref="Quota"/> by replaying <see cref="ReplicateRule"/> on the stored runs. So further
/// replicates that another sweep has stored play no part in the results.
/// </summary>
internal sealed class RuleReplay(SweepData data, CancellationToken cancellation)
{
    /// <summary>The values of the watched statistic that the groups in one round may hold together.</summary>
    private const int MostValues = 4 << 20;

    /// <summary>
    /// One for every point, at eight bytes each, since a baseline's partners lie all over the grid. A count of 0 means
    /// undecided.
    /// </summary>
    private readonly Quota[] quotas = data.Spec.Replicates.Precision is null ? [] : new Quota[data.Spec.Points];

    private bool HasFixedCount => quotas.Length == 0;

    /// <summary>The quota of a point that <see cref="DecideAsync"/> has been given, or of its baseline.</summary>
    public Quota this[Point point] =>
        HasFixedCount ? new(data.Spec.ReplicatesOf(point.Scenario).Min, IsFinal: true) : quotas[point.Index];

    /// <summary>
    /// Finds the quotas of these points and their baselines. Many groups go through their rounds together, so that
    /// there are few reads.
    /// </summary>
    public async Task DecideAsync(int[] indices)
    {
        if (HasFixedCount)
        {
            return;
        }

        var spec = data.Spec;
        var baselines = indices.Select(index => spec.BaselineOf(index) ?? index);
        var leaders = indices.Concat(baselines).Select(index => ReplicateRule.LeaderOf(spec, index)).Distinct();
        List<Group> groups = [];
        long values = 0;
        foreach (int leader in leaders.Where(leader => quotas[leader].Count == 0))
        {
            Point[] points = [.. ReplicateRule.GroupOf(spec, leader).Select(spec.PointAt)];
            groups.Add(new Group(points, new ReplicateRule(spec, points)));
            values += ValuesOf(groups[^1]);
            if (values > MostValues)
            {
                await ReplayAsync(groups);
                values = 0;
            }
        }

        await ReplayAsync(groups);
    }

    private static ValueTask AddToRules(RunBatch<(Group Group, int Member)> batch)
    {
        for (int i = 0; i < batch.Runs.Length; i++)
        {
            var (group, member) = batch.Owners[i];
            group.Add(member, batch.Replicates[i], batch.Runs[i]);
        }

        return ValueTask.CompletedTask;
    }

    /// <summary>Replays the groups to their ends, which empties the list.</summary>
    private async Task ReplayAsync(List<Group> groups)
    {
        var batches = new RunBatches<(Group Group, int Member)>(data, AddToRules, cancellation);
        while (groups.Count > 0)
        {
            // Groups that have outgrown the limit wait until those before them have ended.
            int count = CountThatFit(groups);
            var round = groups[..count];
            foreach (var group in round)
            {
                await AskForRoundAsync(group, batches);
            }

            await batches.FlushAsync();
            foreach (var point in round.Where(group => group.IsPending).SelectMany(group => group.Points))
            {
                quotas[point.Index] = quotas[point.Index] with { IsFinal = false };
            }

            round.RemoveAll(group => !group.TryStartRound());
            groups.RemoveRange(0, count);
            groups.InsertRange(0, round);
        }
    }

    private long ValuesOf(Group group) =>
        group.Points.Select((_, member) => (long)group.Rule.Wanted(member)).Sum() * data.Spec.Times.Length;

    /// <summary>How many of the first groups fit the limit together, and at least one.</summary>
    private int CountThatFit(List<Group> groups)
    {
        int count = 0;
        long values = 0;
        while (count < groups.Count && values <= MostValues)
        {
            values += ValuesOf(groups[count]);
            count++;
        }

        return count;
    }

    /// <summary>Raises a group's quotas to what its rule now wants, and asks for the runs that this adds.</summary>
    private async ValueTask AskForRoundAsync(Group group, RunBatches<(Group Group, int Member)> batches)
    {
        for (int member = 0; member < group.Points.Length; member++)
        {
            var point = group.Points[member];
            int read = quotas[point.Index].Count;
            int wanted = group.Rule.Wanted(member);
            quotas[point.Index] = new(wanted, IsFinal: true);
            if (group.Rule.Watched is not null && wanted > read)
            {
                await batches.AskAsync((group, member), point.Scenario, read, wanted);
            }
        }
    }

    /// <summary>Points whose replicates are decided together, with their rule.</summary>
    private sealed record Group(Point[] Points, ReplicateRule Rule)
    {
        private bool anyFailed;
        private bool anyWithoutResult;

        /// <summary>Whether it waits for runs. One with a failed run does not: its rounds are over.</summary>
        public bool IsPending => anyWithoutResult && !anyFailed;

        public void Add(int member, int replicate, StoredRun run)
        {
            anyFailed |= run.Failure is not null;
            anyWithoutResult |= run.Result is null;
            if (run.Result is { } result)
            {
                var watched = Rule.Watched!;
                Rule.Add(member, replicate, [.. result.Observations.Select(observation => observation[watched])]);
            }
        }

        /// <summary>Starts another round if the last one is whole and the rule wants more.</summary>
        public bool TryStartRound() => !anyWithoutResult && Rule.Extend();
    }
}
