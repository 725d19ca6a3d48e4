using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl watch</c> follows a sweep, and computes it only if it is left to this command.</summary>
internal sealed class WatchCommand()
    : SweepCommand("watch", "Follow a sweep until it ends. Ctrl-C leaves it running.", "ftl watch 3fa9")
{
    protected override async Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation)
    {
        var ended = await store.FollowAsync([sweep.Id], resume: false, cancellation);
        return SweepOutcome.Report(ended[0], parsed.GetValue(Cli.Quiet));
    }
}
