using System.CommandLine;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

internal sealed class SiloCommand : FtlCommand
{
    public SiloCommand()
        : base("silo", "Run a silo until stopped: on the embedded store, or in a cluster.",
            "ftl silo --cluster 127.0.0.1:6379 --http http://127.0.0.1:8080") =>
        SiloFlags.All.ToList().ForEach(Add);

    protected override Task<int> RunAsync(ParseResult parsed, CancellationToken cancellation) =>
        SiloFlags.Read(parsed) is var settings && settings.Cluster is { } cluster && Connection.IsUrl(cluster)
            ? throw new BadInputException("A silo joins a cluster through its Redis: give --cluster a connection string, not a silo's URL.")
            : StandingSilo.RunAsync(settings, cancellation);
}
