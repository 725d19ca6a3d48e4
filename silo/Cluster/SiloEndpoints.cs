using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using FtlOrleans.Contracts;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>Where a silo listens, and what it tells the others.</summary>
internal static class SiloEndpoints
{
    /// <summary>
    /// Checks that the ports are free before the silo joins. Orleans takes a newcomer on a running silo's address for
    /// its successor, and would evict that silo.
    /// </summary>
    public static Action<EndpointOptions> Choose(SiloSettings settings)
    {
        using var forSilos = Bind(settings.Address, settings.Port, "--port");
        using var forClients = Bind(settings.Address, settings.GatewayPort, "--gateway-port");
        var silo = (IPEndPoint)forSilos.LocalEndPoint!;
        var gateway = (IPEndPoint)forClients.LocalEndPoint!;
        var advertised = Advertised(settings.Address);
        return options =>
        {
            options.AdvertisedIPAddress = advertised;
            options.SiloPort = silo.Port;
            options.GatewayPort = gateway.Port;
            options.SiloListeningEndpoint = silo;
            options.GatewayListeningEndpoint = gateway;
        };
    }

    /// <summary>The address itself, or for 0.0.0.0, as in a container, the first one that others could reach.</summary>
    private static IPAddress Advertised(IPAddress address)
    {
        if (!address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any))
        {
            return address;
        }

        var reachable = NetworkInterface.GetAllNetworkInterfaces()
            .Where(card => card.OperationalStatus != OperationalStatus.Down)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses)
            .Select(unicast => unicast.Address)
            .Where(own => own.AddressFamily == address.AddressFamily)
            .FirstOrDefault(own => !IPAddress.IsLoopback(own) && !own.IsIPv6LinkLocal);
        return reachable ?? throw new BadInputException(
            $"--address is {address}, and this machine has no network. Leave it out to use loopback.");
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
