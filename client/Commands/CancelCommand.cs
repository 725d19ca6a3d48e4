using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl cancel</c> stops a sweep.</summary>
internal sealed class CancelCommand()
    : SweepCommand("cancel", "Stop a sweep. Its finished runs are kept.", "ftl cancel 3fa9")
{
    protected override async Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation)
    {
        if (sweep.State == SweepState.Running)
        {
            sweep = await store.Sweeps.CancelAsync(sweep.Id, cancellation);
        }

        Terminal.Line(SweepText.Outcome(sweep));
        return ExitCode.Done;
    }
}
