using Orleans.Messaging;

namespace FtlOrleans.Silo;

/// <summary>Tells a client where the silos are. Unlike Orleans' provider, it writes nothing to Redis.</summary>
internal sealed class RedisGateways(IMembershipTable table) : IGatewayListProvider
{
    public TimeSpan MaxStaleness => Membership.RefreshEvery;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() =>
        table.InitializeMembershipTableAsync(tryInitTableVersion: false, CancellationToken.None);

    public async Task<IList<Uri>> GetGateways()
    {
        var members = await table.ReadAllAsync(CancellationToken.None);
        return [.. members.Members.Select(member => member.Item1).Where(HasGateway).Select(GatewayOf)];
    }

    private static bool HasGateway(MembershipEntry silo) => silo.Status == SiloStatus.Active && silo.ProxyPort != 0;

    private static Uri GatewayOf(MembershipEntry silo) =>
        SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation).ToGatewayUri();
}
