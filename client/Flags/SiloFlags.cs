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
        Description = "The IPv4 or IPv6 address that other silos and clients reach this one at [default: 127.0.0.1].",
        HelpName = "IP",
    };

    private static readonly Option<string> Port = new("--port")
    {
        Description = "For other silos; 0 takes a free one [default: 11111].",
        HelpName = "N",
    };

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

    private static readonly Option<bool> Kubernetes = new("--kubernetes")
    {
        Description = "In a pod: learn from Kubernetes which silos are gone.",
    };

    public static Option[] All =>
        [StoreFlags.Data, StoreFlags.Cluster, StoreFlags.Workers, Address, Port, GatewayPort, Http, Kubernetes];

    public static SiloSettings Read(ParseResult parsed)
    {
        var shared = StoreFlags.Read(parsed);
        var settings = shared with
        {
            Address = ReadAddress(parsed) ?? shared.Address,
            Port = StoreFlags.ReadWholeNumber(parsed, Port, 0, IPEndPoint.MaxPort) ?? shared.Port,
            GatewayPort = StoreFlags.ReadWholeNumber(parsed, GatewayPort, 0, IPEndPoint.MaxPort) ?? shared.GatewayPort,
            Http = parsed.GetValue(Http) ?? FtlSilo.FreeLocalUrl,
            Kubernetes = parsed.GetValue(Kubernetes),
            EndProcess = () => Environment.Exit(ExitCode.Failed),
        };
        if (settings.Kubernetes && settings.Cluster is null)
        {
            throw new BadInputException("--kubernetes is for a cluster. Give --cluster or FTL_CLUSTER too.");
        }

        if (settings.Cluster is null && parsed.GetValue(Address) is not null)
        {
            Terminal.Warn("--address is ignored, since this silo is in no cluster. To join one, give --cluster in "
                + "place of --data. To serve its pages to others, give --http.");
        }

        return settings;
    }

    private static IPAddress? ReadAddress(ParseResult parsed)
    {
        if (parsed.GetValue(Address) is not { } typed)
        {
            return null;
        }

        if (IPAddress.TryParse(typed, out var address))
        {
            return address;
        }

        throw new BadInputException($"--address is '{typed}'. Give an IP address of this machine, such as 10.0.0.5.");
    }
}
