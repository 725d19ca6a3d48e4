using System.CommandLine;
using System.Net;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Client;

/// <summary>The flags of <c>ftl silo</c>, which is also the container's entry point.</summary>
internal static class SiloFlags
{
    private static readonly Option<string> Address = new("--address")
    {
        Description = "The address that other silos and clients reach this one at [default: 127.0.0.1].",
        HelpName = "IP",
    };

    private static readonly Option<string> Port =
        new("--port") { Description = "For other silos; 0 takes a free one [default: 11111].", HelpName = "N" };

    private static readonly Option<string> GatewayPort = new("--gateway-port")
    {
        Description = "For clients; 0 takes a free one [default: 30000].",
        HelpName = "N",
    };

    private static readonly Option<string> Http = new("--http")
    {
        Description = "Where to serve the pages and the API [default: a free port on 127.0.0.1].",
        HelpName = "URL",
    };

    private static readonly Option<bool> Kubernetes =
        new("--kubernetes") { Description = "In a pod: learn from Kubernetes which silos are gone." };

    public static IEnumerable<Option> All =>
        [StoreOptions.Data, StoreOptions.Cluster, StoreOptions.Workers, Address, Port, GatewayPort, Http, Kubernetes];

    public static SiloSettings Read(ParseResult parsed)
    {
        var settings = StoreOptions.Read(parsed);
        return settings with
        {
            Address = parsed.GetValue(Address) is not { } typed ? settings.Address
                : IPAddress.TryParse(typed, out var address) ? address
                : throw new BadInputException($"--address is '{typed}'. Give an IP address of this machine, such as 10.0.0.5."),
            Port = parsed.GetValue(Port) is { } port ? StoreOptions.Whole(Port.Name, port, 0, IPEndPoint.MaxPort) : settings.Port,
            GatewayPort = parsed.GetValue(GatewayPort) is { } gateway
                ? StoreOptions.Whole(GatewayPort.Name, gateway, 0, IPEndPoint.MaxPort) : settings.GatewayPort,
            Http = parsed.GetValue(Http) ?? FtlSilo.FreeLocalUrl,
            Kubernetes = parsed.GetValue(Kubernetes) && (settings.Cluster is not null
                ? true : throw new BadInputException("--kubernetes is for a cluster. Give --cluster or FTL_CLUSTER too.")),
            EndProcess = () => Environment.Exit(ExitCode.Failed),
        };
    }
}
