using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl delete</c> removes a sweep.</summary>
internal sealed class DeleteCommand()
    : SweepCommand("delete", "Remove a sweep, and the stored runs that no other sweep uses.", "ftl delete 3fa9")
{
    protected override async Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation)
    {
        await store.Sweeps.DeleteAsync(sweep.Id, cancellation);
        Terminal.Line($"Sweep {sweep.Id} ({sweep.Name}) is deleted.");

        // Another's damaged spec keeps this one's runs in the store.
        Terminal.Warn(SweepText.Damages(await store.Sweeps.ListAsync(cancellation)));
        return ExitCode.Done;
    }
}
