using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary><c>ftl silo</c> runs a standing silo.</summary>
internal sealed class SiloCommand : FtlCommand
{
    public SiloCommand()
        : base("silo", "Run a silo until stopped: on the embedded store, or in a cluster.",
            "ftl silo --cluster 127.0.0.1:6379 --http http://127.0.0.1:8080") =>
        AddOptions(SiloFlags.All);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = SiloFlags.Read(parsed);
        if (settings.Cluster is { } cluster && HttpConnection.IsUrl(cluster))
        {
            throw new BadInputException(
                "A silo joins a cluster through its Redis: give --cluster a connection string, not a silo's URL.");
        }

        await StandingSilo.RunAsync(settings, Terminal.Note, cancellation);
        return ExitCode.Done;
    }
}
