using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using FtlOrleans.Silo;
using FtlOrleans.Specs;

namespace FtlOrleans.Client;

internal sealed class RunCommand : SpecCommand
{
    private readonly Option<bool> detach =
        new("--detach") { Description = "Print the sweep's id and return. It goes on without this terminal." };
    private readonly Option<bool> dashboard =
        new("--dashboard") { Description = "Serve the sweeps page and the Orleans Dashboard while it runs." };
    private readonly Option<bool> inBackground = new(Background.Flag) { Hidden = true };

    public RunCommand()
        : base("run", "Run a sweep and write its results. Runs that are stored already are not computed again.",
            "ftl run sweep.yaml --set 'p=[0, 0.5]' --out results") =>
        Array.ForEach([Export.Out, Export.Format, detach, dashboard, inBackground], (Option option) => Add(option));

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var (settings, spec) = (StoreOptions.Read(parsed), ReadSpec(parsed));
        bool quiet = parsed.GetValue(Cli.Quiet), serve = parsed.GetValue(dashboard);
        if (parsed.GetValue(inBackground))
        {
            return await Background.RunAsync(spec, settings, cancellation);
        }

        if (parsed.GetValue(detach))
        {
            return await DetachAsync(parsed, spec, settings, cancellation);
        }

        var export = Export.Open(parsed);

        // Starting the silo keeps only one core busy.
        _ = Task.Run(ResultFiles.WarmUp, cancellation);
        await using var session =
            await Session.OpenAsync(settings with { Http = serve ? FtlSilo.FreeLocalUrl : null }, quiet, cancellation);
        if (session.Embedded?.Own() is null && (serve || !quiet))
        {
            SayWhoComputes(settings, serve);
        }

        var sweep = (await session.RunAsync([spec], cancellation))[0];
        int code = Export.Conclude(sweep.Status, quiet);

        // Whoever cancelled it did not ask for half the results to replace what the folder holds.
        if (sweep.Status.State != SweepState.Cancelled)
        {
            await export.WriteAsync(sweep, cancellation);
        }

        return code;
    }

    private static void SayWhoComputes(SiloSettings settings, bool serve)
    {
        if (settings.Cluster is null)
        {
            Terminal.Note($"Another ftl is computing on {settings.Data}, and takes this sweep too for as long as it runs."
                + (serve ? " This one serves no dashboard until then." : ""));
        }
        else if (serve)
        {
            Terminal.Note(Connection.IsUrl(settings.Cluster)
                ? $"The Orleans Dashboard is at {new Uri(settings.Cluster).GetComponents(UriComponents.SchemeAndServer, UriFormat.UriEscaped)}/dashboard"
                : "Every silo of the cluster serves the Orleans Dashboard, at /dashboard of its --http address.");
        }
    }

    private async Task<int> DetachAsync(ParseResult parsed, Spec spec, SiloSettings settings, CancellationToken cancellation)
    {
        if (parsed.GetValue(Export.Out) is not null || parsed.GetValue(Export.Format) is not null || parsed.GetValue(dashboard))
        {
            Terminal.Warn("With --detach, this command writes no results and serves no pages. Use ftl results ID --wait, and ftl silo.");
        }

        await using var session = await Session.OpenAsync(settings, quiet: true, cancellation);
        Terminal.Line(session.Embedded is { Store.HasStandingOwner: false }
            ? await Background.StartAsync(spec, settings, cancellation) : (await session.Sweeps.SubmitAsync(spec, cancellation)).Id);
        return ExitCode.Done;
    }
}
