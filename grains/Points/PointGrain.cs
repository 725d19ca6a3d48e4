using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;
using Orleans.Concurrency;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Placement;

namespace FtlOrleans.Grains;

/// <summary>One point in one pass of a sweep, with the points that it leads (see <see cref="ReplicateRule.GroupOf"/>).</summary>
[Alias("point")]
internal interface IPointGrain : IGrainWithStringKey
{
    /// <summary>Starts the point if need be, and answers when it ends or after a moment.</summary>
    Task<PointReport> Await(string pass, int index);
}

[GenerateSerializer, Immutable]
internal sealed record PointReport(bool HasEnded, Tally Tally);

/// <summary>Launches a point's replicates, and goes on until the stopping rule, which reads them in their order, is content.</summary>
[Pinned, Reentrant]
internal sealed class PointGrain(Passes passes, Store store, IGrainDirectoryCache addresses) : UnlockedGrain, IPointGrain
{
    private const int ReadAhead = 64, ReadAheadBytes = 16 << 20;

    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(400);

    private readonly Signal runEnded = new();
    private Tally tally = Tally.Zero;
    private Task? work;

    public async Task<PointReport> Await(string pass, int index)
    {
        work ??= WorkAsync(passes[pass], index);
        await work.OrPollEnds(ReportEvery);
        if (work.IsCompleted)
        {
            DeactivateOnIdle();
            await work;
        }

        return new(work.IsCompleted, tally);
    }

    private async Task WorkAsync(Pass pass, int index)
    {
        Point[] group = Array.ConvertAll(ReplicateRule.GroupOf(pass.Spec, index), pass.Spec.PointAt);
        var rule = new ReplicateRule(pass.Spec, group);
        Member[] members = [.. group.Select((point, place) => new Member(pass, rule, point, place))];
        do
        {
            foreach (var member in members)
            {
                tally += Tally.Zero with { Total = member.Launched == 0 ? 0 : rule.Wanted(member.Place) - member.Launched };
                await LaunchAsync(member, index);
            }

            while (tally.Running > 0)
            {
                await runEnded.Next;
            }
        }
        while (tally.Failed == 0 && !pass.IsStopping && rule.Extend());
    }

    /// <summary>Starts the replicates that are wanted and not stored, as places become free.</summary>
    private async Task LaunchAsync(Member member, int priority)
    {
        var (pass, wanted) = (member.Pass, member.Rule.Wanted(member.Place));
        int atOnce = (int)Math.Clamp(ReadAheadBytes / member.Cost.Bytes, 1, ReadAhead);
        while (member.Launched < wanted && !pass.IsStopping)
        {
            var replicates = Enumerable.Range(member.Launched, Math.Min(atOnce, wanted - member.Launched));
            foreach (var entry in await Task.WhenAll(replicates.Select(replicate => store.ReadAsync<RunRecord>(member.Key.Run(replicate)))))
            {
                int replicate = member.Launched++;
                if (entry.ValueIfIntact is { } record && record.Settles(pass.Origin))
                {
                    Count(member, replicate, RunReport.Of(record, member.Rule.Watched?.Index));
                }
                else if (await member.AcquireAsync(priority) is { } lease)
                {
                    tally += Tally.Zero with { Running = 1 };
                    _ = FollowAsync(member, replicate, lease, priority);
                }
            }

            // The embedded store answers at once, so a long row of stored runs would otherwise be one turn.
            await Task.Yield();
        }
    }

    private async Task FollowAsync(Member member, int replicate, Dispatcher.Lease? lease, int priority)
    {
        var (pass, run) = (member.Pass, GrainFactory.GetGrain<IRunGrain>(member.Key.Run(replicate)));
        for (int setbacks = 0; lease is not null; lease = await member.AcquireAsync(priority))
        {
            RunReport report;
            using (lease)
            {
                // A remembered address would bring the run back to its last silo, wherever the lease is.
                addresses.Remove(run.GetGrainId());
                report = await AskAsync(pass, run,
                    new(member.Point.Scenario, replicate, pass.NumericsVersion, pass.Origin, lease.Silos, member.Rule.Watched?.Index));
            }

            if (report.State != RunState.Interrupted)
            {
                Count(member, replicate, report);
                pass.Trouble = null;
                break;
            }

            pass.Trouble = ++setbacks >= 5 ? report.Cause : pass.Trouble;
            await pass.Stopping.OrPollEnds(TimeSpan.FromMilliseconds(Math.Min(1000, 100 * setbacks)));
        }

        tally += Tally.Zero with { Running = -1 };
        runEnded.Raise();
    }

    /// <summary>Polls a run until it has ended or was interrupted.</summary>
    private static async Task<RunReport> AskAsync(Pass pass, IRunGrain run, RunRequest request)
    {
        try
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, request.Silos[0].Silo);
            while (!pass.IsStopping)
            {
                var answer = run.Await(request);
                await Task.WhenAny(answer, pass.Stopping);
                if (!answer.IsCompleted)
                {
                    answer.Ignore();
                }
                else if (await answer is { State: not RunState.Running } report)
                {
                    return report;
                }
            }

            // A coordinator that only moves to another silo leaves its runs going.
            await (pass.IsCancelled ? run.Release(pass.Origin) : Task.CompletedTask);
            return new(RunState.Interrupted);
        }
        catch (Exception error)
        {
            return new(RunState.Interrupted, Cause: error.Message);
        }
    }

    private void Count(Member member, int replicate, RunReport report)
    {
        var one = Tally.Zero with { Work = member.Cost.Seconds };
        tally += report.State == RunState.Failed
            ? one with { Failed = 1, Failures = [new(member.Point.Index, replicate, report.Cause ?? "")] }
            : report.Origin == member.Pass.Origin ? one with { Computed = 1, Collisions = report.Collisions }
            : one with { Reused = 1 };
        if (report.Watched is { } values)
        {
            member.Rule.Add(member.Place, replicate, values);
        }
    }

    private sealed record Member(Pass Pass, ReplicateRule Rule, Point Point, int Place)
    {
        private int? mostSilos;

        public PointKey Key { get; } = PointKey.Of(Point.Scenario, Pass.NumericsVersion);

        public Cost Cost { get; } = Point.Scenario.Solver.Estimate(Point.Scenario);

        public int Launched { get; set; }

        public Task<Dispatcher.Lease?> AcquireAsync(int priority) =>
            Pass.Dispatcher.AcquireAsync(priority, Cost.Seconds, mostSilos ??= Arcs.MostSilos(Point.Scenario, Cost));
    }
}
