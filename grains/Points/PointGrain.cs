using FtlOrleans.Analysis;
using FtlOrleans.Specs;
using Orleans.Concurrency;
using Orleans.Runtime.GrainDirectory;
using Orleans.Runtime.Placement;

namespace FtlOrleans.Grains;

/// <summary>Launches a point's replicates, in rounds, until its <see cref="ReplicateRule"/> wants no more.</summary>
[Pinned, Reentrant]
internal sealed class PointGrain(GridPasses passes, Store store, IGrainDirectoryCache addresses)
    : DeferredActivationGrain, IPointGrain
{
    private const int MostRecordsPerRead = 64;
    private const int MostBytesPerRead = 16 << 20;

    /// <summary>After this many interruptions of one run, the sweep's status gives their cause.</summary>
    private const int InterruptionsWorthTelling = 5;
    private const int RetryStepMilliseconds = 100;
    private const int LongestRetryMilliseconds = 1000;

    private static readonly TimeSpan ReportEvery = TimeSpan.FromMilliseconds(400);

    private readonly Signal runEnded = new();
    private RunTally tally = RunTally.Zero;
    private Task? work;

    public async Task<PointReport> Await(string passId, int index)
    {
        work ??= WorkAsync(passes[passId], index);
        await work.OrPollEnds(ReportEvery);
        if (work.IsCompleted)
        {
            DeactivateOnIdle();

            // Passes on its error, if it had one.
            await work;
        }

        return new(work.IsCompleted, tally);
    }

    /// <summary>Polls a run until it has ended or was interrupted.</summary>
    private static async Task<RunReport> PollAsync(GridPass pass, IRunGrain run, RunRequest request)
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
                    break;
                }

                var report = await answer;
                if (report.State != RunState.Running)
                {
                    return report;
                }
            }

            // A coordinator that only moves to another silo leaves its runs going.
            if (pass.IsCancelled)
            {
                await run.Release(pass.SubmissionId);
            }

            return new(RunState.Interrupted);
        }
        catch (Exception error)
        {
            return new(RunState.Interrupted, Cause: error.Message);
        }
    }

    private async Task WorkAsync(GridPass pass, int index)
    {
        Point[] group = Array.ConvertAll(ReplicateRule.GroupOf(pass.Spec, index), pass.Spec.PointAt);
        var rule = new ReplicateRule(pass.Spec, group);
        var members = group
            .SelectMany((point, position) => new GroupMember(pass, rule, point, position, index).WithCoarserMeshes())
            .ToArray();
        do
        {
            foreach (var member in members)
            {
                // The sweep has counted the first round already.
                if (member.Launched > 0)
                {
                    tally = tally with { Total = tally.Total + member.Wanted - member.Launched };
                }

                await LaunchAsync(member);
            }

            while (tally.Running > 0)
            {
                await runEnded.Next;
            }
        }
        while (!members.Any(member => member.StopsRounds) && !pass.IsStopping && rule.Extend());
    }

    /// <summary>Starts the replicates that are wanted and not stored, as the cluster gets room for them.</summary>
    private async Task LaunchAsync(GroupMember member)
    {
        while (member.Launched < member.Wanted && !member.Pass.IsStopping)
        {
            foreach (var entry in await ReadNextRecordsAsync(member))
            {
                int replicate = member.Launched;
                member.Launched++;
                if (entry.ValueIfIntact is { } record && record.IsSettledFor(member.Pass.SubmissionId))
                {
                    tally += member.Accept(replicate, member.ReportOf(record));
                }
                else if (await member.AcquireLeaseAsync() is { } lease)
                {
                    _ = FollowAsync(member, replicate, lease);
                }
            }

            // The embedded store answers at once, so a long row of stored runs would otherwise be one turn.
            await Task.Yield();
        }
    }

    private Task<Store.Entry<RunRecord>[]> ReadNextRecordsAsync(GroupMember member)
    {
        int most = (int)Math.Clamp(MostBytesPerRead / member.Cost.Bytes, 1, MostRecordsPerRead);
        var replicates = Enumerable.Range(member.Launched, Math.Min(most, member.Wanted - member.Launched));
        return Task.WhenAll(replicates.Select(replicate => store.ReadAsync<RunRecord>(member.RunKey(replicate))));
    }

    /// <summary>Sees a run to its end, with a new lease after each interruption, unless the pass stops.</summary>
    private async Task FollowAsync(GroupMember member, int replicate, Dispatcher.Lease? lease)
    {
        tally = tally with { Running = tally.Running + 1 };
        var pass = member.Pass;
        int interruptions = 0;
        while (lease is not null)
        {
            var report = await RunOnLeaseAsync(member, replicate, lease);
            if (report.State != RunState.Interrupted)
            {
                tally += member.Accept(replicate, report);
                pass.InterruptionCause = null;
                break;
            }

            interruptions++;
            if (interruptions >= InterruptionsWorthTelling)
            {
                pass.InterruptionCause = report.Cause;
            }

            int delay = Math.Min(LongestRetryMilliseconds, RetryStepMilliseconds * interruptions);
            await pass.Stopping.OrPollEnds(TimeSpan.FromMilliseconds(delay));
            lease = await member.AcquireLeaseAsync();
        }

        tally = tally with { Running = tally.Running - 1 };
        runEnded.Raise();
    }

    private async Task<RunReport> RunOnLeaseAsync(GroupMember member, int replicate, Dispatcher.Lease lease)
    {
        using (lease)
        {
            var run = GrainFactory.GetGrain<IRunGrain>(member.RunKey(replicate));

            // A remembered address would bring the run back to its last silo, wherever the lease is.
            addresses.Remove(run.GetGrainId());
            return await PollAsync(member.Pass, run, member.RequestFor(replicate, lease.Silos));
        }
    }
}
