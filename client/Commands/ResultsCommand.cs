using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl results</c> writes a sweep's tables and report from its stored runs.</summary>
internal sealed class ResultsCommand : SweepCommand
{
    private readonly Option<bool> wait = new("--wait")
    {
        Description = "Wait for the sweep's end first. An interrupted one is computed here.",
    };

    public ResultsCommand()
        : base("results", "Write what a sweep has finished so far.", "ftl results 3fa9 --out results --wait") =>
        AddOptions(ResultExport.Out, ResultExport.Format, wait, StoreFlags.Workers);

    protected override async Task<int> RunAsync(
        ParseResult parsed, StoreClient store, SweepStatus sweep, CancellationToken cancellation)
    {
        var export = ResultExport.Open(parsed);
        if (parsed.GetValue(wait))
        {
            await store.FollowAsync([sweep.Id], resume: true, cancellation);
        }

        var data = await store.Sweeps.OpenAsync(sweep.Id, cancellation);
        int code = SweepOutcome.Report(data.Status, parsed.GetValue(Cli.Quiet));
        await export.WriteAsync(data, cancellation);

        // Asking for what a cancelled sweep has finished is no interruption; waiting for all of it is.
        return code == ExitCode.Interrupted && !parsed.GetValue(wait) ? ExitCode.Done : code;
    }
}
