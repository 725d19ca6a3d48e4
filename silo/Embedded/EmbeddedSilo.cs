using System.Net;
using FtlOrleans.Grains;
using Orleans.Configuration;

namespace FtlOrleans.Silo;

/// <summary>A cluster of one, whose membership lives in memory and whose records live in SQLite.</summary>
internal static class EmbeddedSilo
{
    public static void Configure(ISiloBuilder silo, EmbeddedStore store)
    {
        // Nobody calls this address, so any number of embedded silos can run at once.
        var self = new IPEndPoint(IPAddress.Loopback, EndpointOptions.DEFAULT_SILO_PORT);
        silo.UseDevelopmentClustering(self)
            .Configure<ClusterOptions>(cluster => (cluster.ServiceId, cluster.ClusterId) = ("ftl", $"embedded-{Names.Fresh()}"))
            .Configure<EndpointOptions>(endpoints =>
            {
                (endpoints.AdvertisedIPAddress, endpoints.SiloPort, endpoints.GatewayPort) = (self.Address, self.Port, 0);
                endpoints.SiloListeningEndpoint = new(IPAddress.Loopback, 0);
            })
            .Services.AddSingleton(store.Records);
    }
}
