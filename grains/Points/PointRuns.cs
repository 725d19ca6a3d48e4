using FtlOrleans.Analysis;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// The runs of one point in one pass, with those of the points that it leads (see <see cref="ReplicateRule.GroupOf"/>).
/// It gives them out in rounds, until its <see cref="ReplicateRule"/> wants no more.
/// </summary>
internal sealed class PointRuns
{
    private readonly ReplicateRule? rule;
    private readonly GroupMember[] members = [];

    /// <summary>The member whose runs are being given out.</summary>
    private int nextMember;

    /// <summary>The runs of this round that have not ended.</summary>
    private long outstanding;

    public PointRuns(GridPass pass, int index)
    {
        Index = index;
        Point[] group = Array.ConvertAll(ReplicateRule.GroupOf(pass.Spec, index), pass.Spec.PointAt);

        // Its group is empty if another point leads it.
        if (group.Length > 0)
        {
            rule = new(pass.Spec, group);
            members = [.. group.SelectMany((point, at) => new GroupMember(pass, rule, point, at).WithCoarserMeshes())];
            BeginRound();
        }
    }

    public int Index { get; }

    public RunTally Tally { get; private set; } = RunTally.Zero;

    public bool IsFinished => outstanding == 0;

    /// <summary>The next run of this round, or null if all are given out.</summary>
    public WantedRun? TakeNext()
    {
        for (; nextMember < members.Length; nextMember++)
        {
            var member = members[nextMember];
            if (member.Launched < member.Wanted)
            {
                var run = new WantedRun(this, member, member.Launched);
                member.Launched++;
                return run;
            }
        }

        return null;
    }

    /// <summary>Counts a run that has ended. Returns whether that has begun another round.</summary>
    public bool Accept(WantedRun run, RunReport report)
    {
        Tally += run.Member.Accept(run.Replicate, report);
        outstanding--;
        if (outstanding > 0 || members.Any(member => member.StopsRounds) || !rule!.Extend())
        {
            return false;
        }

        BeginRound();
        return true;
    }

    private void BeginRound()
    {
        nextMember = 0;
        foreach (var member in members)
        {
            int runs = member.Wanted - member.Launched;
            outstanding += runs;

            // The sweep has counted the first round already.
            if (member.Launched > 0)
            {
                Tally = Tally with { Total = Tally.Total + runs };
            }
        }
    }
}
