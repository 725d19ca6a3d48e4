using System.CommandLine;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

internal sealed class SiloCommand : FtlCommand
{
    public SiloCommand()
        : base("silo", "Run a silo until stopped: on the embedded store, or in a cluster.",
            "ftl silo --cluster 127.0.0.1:6379 --http http://127.0.0.1:8080") =>
        SiloFlags.All.ToList().ForEach(Add);

    protected override async Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation)
    {
        var settings = SiloFlags.Read(parsed);
        if (settings.Cluster is { } cluster && Connection.IsUrl(cluster))
        {
            throw new BadInputException(
                "A silo joins a cluster through its Redis: give --cluster a connection string, not a silo's URL.");
        }

        await StandingSilo.RunAsync(settings, cancellation);
        return ExitCode.Done;
    }
}
