using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;
using FtlOrleans.Contracts;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>Where a silo listens, and what it tells the others.</summary>
internal static class Endpoints
{
    /// <summary>Tries the ports first: Orleans takes a newcomer on a silo's address for its successor, and would evict that silo.</summary>
    public static Action<EndpointOptions> Choose(SiloSettings settings)
    {
        using Socket silos = Bind(settings.Address, settings.Port, "--port"),
            clients = Bind(settings.Address, settings.GatewayPort, "--gateway-port");
        IPEndPoint silo = (IPEndPoint)silos.LocalEndPoint!, gateway = (IPEndPoint)clients.LocalEndPoint!;
        var advertised = Advertised(settings.Address);
        return options =>
        {
            (options.AdvertisedIPAddress, options.SiloPort, options.GatewayPort) = (advertised, silo.Port, gateway.Port);
            (options.SiloListeningEndpoint, options.GatewayListeningEndpoint) = (silo, gateway);
        };
    }

    /// <summary>For 0.0.0.0, as in a container that does not know its address, the first one that others could reach.</summary>
    private static IPAddress Advertised(IPAddress address) => !address.Equals(IPAddress.Any) && !address.Equals(IPAddress.IPv6Any) ? address
        : NetworkInterface.GetAllNetworkInterfaces().Where(card => card.OperationalStatus != OperationalStatus.Down)
            .SelectMany(card => card.GetIPProperties().UnicastAddresses).Select(own => own.Address)
            .FirstOrDefault(own => own.AddressFamily == address.AddressFamily && !IPAddress.IsLoopback(own) && !own.IsIPv6LinkLocal)
            ?? throw new BadInputException($"--address is {address}, and this machine has no network. Leave it out to use loopback.");

    private static Socket Bind(IPAddress address, int port, string flag)
    {
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
        try
        {
            socket.Bind(new IPEndPoint(address, port));
            socket.Listen();
            return socket;
        }
        catch (SocketException error)
        {
            socket.Dispose();
            throw error.SocketErrorCode == SocketError.AddressNotAvailable
                ? new BadInputException($"--address is {address}, which is not an address of this machine. Give one that is.")
                : new InfrastructureException(
                    $"Cannot listen on {new IPEndPoint(address, port)}: {error.Message}. Choose another {flag}, or 0 for a free one.");
        }
    }
}
