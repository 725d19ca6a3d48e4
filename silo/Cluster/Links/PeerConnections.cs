using System.Collections.Concurrent;
using System.Net;
using Microsoft.AspNetCore.Connections;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>
/// This silo's open connections to and from other silos. TCP waits longer and longer to resend what was lost, up to
/// two minutes, so after a long fault a new connection works much sooner than the old one.
/// </summary>
internal sealed class PeerConnections
{
    private readonly ConcurrentDictionary<ConnectionContext, IPAddress?> open = [];

    public void Configure(SiloConnectionOptions options)
    {
        options.ConfigureSiloInboundConnection(builder => builder.Use(Track));
        options.ConfigureSiloOutboundConnection(builder => builder.Use(Track));
    }

    /// <summary>Closes the connections with a host. Orleans opens another when it next has a message.</summary>
    public void Abort(IPAddress host)
    {
        foreach (var (connection, _) in open.Where(connection => host.MapToIPv6().Equals(connection.Value)))
        {
            connection.Abort();
        }
    }

    private ConnectionDelegate Track(ConnectionDelegate next) => async connection =>
    {
        open[connection] = (connection.RemoteEndPoint as IPEndPoint)?.Address.MapToIPv6();
        try
        {
            await next(connection);
        }
        finally
        {
            open.TryRemove(connection, out _);
        }
    };
}
