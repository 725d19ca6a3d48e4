using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using FtlOrleans.Contracts;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>Where a silo listens, and what it tells the others.</summary>
internal static class SiloEndpoints
{
    private static readonly IPNetwork LinkLocal = IPNetwork.Parse("169.254.0.0/16");

    /// <summary>
    /// Checks that the ports are free before the silo joins. Orleans takes a newcomer on a running silo's address for
    /// its successor, and would evict that silo.
    /// </summary>
    public static Action<EndpointOptions> Choose(SiloSettings settings)
    {
        var (listening, advertised) = Resolve(settings.Address, OwnAddresses());
        using var forSilos = Bind(listening, settings.Port, "--port");
        using var forClients = Bind(listening, settings.GatewayPort, "--gateway-port");
        var silo = (IPEndPoint)forSilos.LocalEndPoint!;
        var gateway = (IPEndPoint)forClients.LocalEndPoint!;
        return options =>
        {
            options.AdvertisedIPAddress = advertised;
            options.SiloPort = silo.Port;
            options.GatewayPort = gateway.Port;
            options.SiloListeningEndpoint = silo;
            options.GatewayListeningEndpoint = gateway;
        };
    }

    /// <summary>Whether an address is this machine's.</summary>
    public static bool IsOwn(IPAddress address) => IPAddress.IsLoopback(address) || OwnAddresses().Contains(address);

    /// <summary>
    /// For 0.0.0.0 or ::, as in a container, a silo gives out the first of the machine's addresses that others could
    /// reach. That is of the other family only if there is none of this one.
    /// </summary>
    internal static (IPAddress Listening, IPAddress Advertised) Resolve(IPAddress asked, IEnumerable<IPAddress> own)
    {
        if (!asked.Equals(IPAddress.Any) && !asked.Equals(IPAddress.IPv6Any))
        {
            return (asked, asked);
        }

        // A pod with only IPv6 may have a link-local IPv4 address for its way out.
        var advertised = own
            .Where(address => !IPAddress.IsLoopback(address) && !address.IsIPv6LinkLocal)
            .OrderBy(LinkLocal.Contains)
            .ThenBy(address => address.AddressFamily != asked.AddressFamily)
            .FirstOrDefault()
            ?? throw new BadInputException(
                $"--address is {asked}, and this machine has no network. Leave it out to use loopback.");
        return (advertised.AddressFamily == AddressFamily.InterNetwork ? IPAddress.Any : IPAddress.IPv6Any, advertised);
    }

    private static IEnumerable<IPAddress> OwnAddresses()
    {
        foreach (var card in NetworkInterface.GetAllNetworkInterfaces())
        {
            if (card.OperationalStatus != OperationalStatus.Down)
            {
                foreach (var unicast in card.GetIPProperties().UnicastAddresses)
                {
                    yield return unicast.Address;
                }
            }
        }
    }

    private static Socket Bind(IPAddress address, int port, string flag)
    {
        var endpoint = new IPEndPoint(address, port);
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(endpoint);
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            if (error.SocketErrorCode == SocketError.AddressNotAvailable)
            {
                throw new BadInputException(
                    $"--address is {address}, which is not an address of this machine. Give one that is.");
            }

            throw new InfrastructureException(
                $"Cannot listen on {endpoint}: {error.Message}. Choose another {flag}, or 0 for a free one.");
        }
    }
}
