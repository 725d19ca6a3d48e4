using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

/// <summary><c>ftl run</c> submits a sweep, waits for it and writes its results.</summary>
internal sealed class RunCommand : SpecCommand
{
    private readonly Option<bool> detach = new("--detach")
    {
        Description = "Print the sweep's id and return. It goes on without this terminal.",
    };

    private readonly Option<bool> dashboard = new("--dashboard")
    {
        Description = "Serve the sweeps page and the Orleans Dashboard while it runs.",
    };

    private readonly Option<bool> inBackground = new(DetachedRun.Flag) { Hidden = true };

    public RunCommand()
        : base("run", "Run a sweep and write its results. Runs that are stored already are not computed again.",
            "ftl run sweep.yaml --set 'p=[0, 0.5]' --out results") =>
        AddOptions(ResultExport.Out, ResultExport.Format, detach, dashboard, inBackground);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = StoreFlags.Read(parsed);
        var spec = ReadSpec(parsed);
        if (parsed.GetValue(inBackground))
        {
            return await DetachedRun.RunAsync(spec, settings, cancellation);
        }

        if (parsed.GetValue(detach))
        {
            return await DetachAsync(parsed, spec, settings, cancellation);
        }

        return await RunToEndAsync(parsed, spec, settings, cancellation);
    }

    private static void SayWhoComputes(SiloSettings settings, bool wantsDashboard)
    {
        if (settings.Cluster is null)
        {
            string noDashboard = wantsDashboard ? " This one serves no dashboard until then." : "";
            Terminal.Note($"Another ftl is computing on {settings.Data}, "
                + $"and takes this sweep too for as long as it runs.{noDashboard}");
        }
        else if (wantsDashboard)
        {
            Terminal.Note(WhereDashboardIs(settings.Cluster));
        }
    }

    private static string WhereDashboardIs(string cluster)
    {
        if (!HttpConnection.IsUrl(cluster))
        {
            return "Every silo of the cluster serves the Orleans Dashboard, at /dashboard of its --http address.";
        }

        string server = new Uri(cluster).GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped);
        return $"The Orleans Dashboard is at {server}/dashboard";
    }

    private async Task<int> RunToEndAsync(
        ParseResult parsed, Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        bool quiet = parsed.GetValue(Cli.Quiet);
        bool wantsDashboard = parsed.GetValue(dashboard);
        var export = ResultExport.Open(parsed);

        // Starting the silo keeps only one core busy.
        _ = Task.Run(ResultFiles.WarmUp, cancellation);
        settings = settings with { Http = wantsDashboard ? FtlSilo.FreeLocalUrl : null };
        await using var store = await StoreClient.OpenAsync(settings, quiet, cancellation);
        bool computesHere = store.Embedded?.TryStartSilo() is not null;
        if (!computesHere && (wantsDashboard || !quiet))
        {
            SayWhoComputes(settings, wantsDashboard);
        }

        var sweep = (await store.RunAsync([spec], cancellation))[0];
        int code = SweepOutcome.Report(sweep.Status, quiet);

        // Whoever cancelled it did not ask for half the results to replace what the folder holds.
        if (sweep.Status.State != SweepState.Cancelled)
        {
            await export.WriteAsync(sweep, cancellation);
        }

        return code;
    }

    private async Task<int> DetachAsync(
        ParseResult parsed, Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        bool wantsResults = (parsed.GetValue(ResultExport.Out) ?? parsed.GetValue(ResultExport.Format)) is not null;
        if (wantsResults || parsed.GetValue(dashboard))
        {
            Terminal.Warn("With --detach, this command writes no results and serves no pages. "
                + "Use ftl results ID --wait, and ftl silo.");
        }

        await using var store = await StoreClient.OpenAsync(settings, quiet: true, cancellation);
        if (store.Embedded is { Store.HasStandingOwner: false })
        {
            Terminal.Line(await DetachedRun.StartAsync(spec, settings, cancellation));
        }
        else
        {
            var sweep = await store.Sweeps.SubmitAsync(spec, cancellation);
            Terminal.Line(sweep.Id);
        }

        return ExitCode.Done;
    }
}
