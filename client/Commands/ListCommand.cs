using System.CommandLine;
using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary><c>ftl list</c> shows every sweep in a store.</summary>
internal sealed class ListCommand : FtlCommand
{
    private readonly Option<bool> json = new("--json") { Description = "Print JSON." };

    public ListCommand()
        : base("list", "Show every sweep, the newest first.", "ftl list --json") =>
        AddOptions(json, StoreFlags.Data, StoreFlags.Cluster);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        await using var store = await StoreClient.OpenAsync(parsed, cancellation);
        var sweeps = await store.Sweeps.ListAsync(cancellation);
        if (parsed.GetValue(json))
        {
            Terminal.Json(writer => JsonSerializer.Serialize(writer, sweeps, SweepJson.Default.SweepStatusArray));
        }
        else if (sweeps.Length == 0)
        {
            Terminal.Note($"There are no sweeps in {store.Embedded?.Store.Folder ?? "the cluster"}.");
        }
        else
        {
            Terminal.Table([["id", "state", "runs", "failed", "submitted", "name"], .. sweeps.Select(Row)]);
        }

        Terminal.Warn(SweepText.Damages(sweeps));
        if (store.Embedded is { } embedded)
        {
            await embedded.WarnIfCatalogIsDamagedAsync();
        }

        return ExitCode.Done;
    }

    private static string[] Row(SweepStatus sweep) =>
    [
        sweep.Id,
        SweepText.State(sweep),
        $"{sweep.Runs.Done:N0}/{sweep.Runs.Total:N0}",
        $"{sweep.Runs.Failed:N0}",
        sweep.Submitted > DateTimeOffset.UnixEpoch ? $"{sweep.Submitted.ToLocalTime():yyyy-MM-dd HH:mm}" : "unknown",
        sweep.Name,
    ];
}
