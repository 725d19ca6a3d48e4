using System.Net;
using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>A wrong set-up is refused at the start, by its cause.</summary>
public sealed class WrongSetUpTests : IDisposable
{
    /// <summary>Reserved for examples. It only stands in tables here, and is never connected to.</summary>
    private static readonly IPAddress Elsewhere = IPAddress.Parse("192.0.2.1");

    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("~* +@all -eval", "does not allow EVAL, which ftl needs. Add '+eval'")]
    [InlineData("~* +@all -@scripting", "does not allow EVAL")]
    [InlineData("~* +@all -evalsha", "'evalsha'")]
    [InlineData("~* +@all -scan -hset", "Add '+scan +hset'")]
    [InlineData("~other/* +@all", "Add '~ftl/*'")]
    public async Task A_silo_names_what_its_ACL_lacks(string rules, string cause)
    {
        using var redis = await StartWithUserAsync(rules);
        var settings = new SiloSettings { Cluster = $"redis://ann:secret@{redis.Address}", Port = 0, GatewayPort = 0 };

        var refusal = await Assert.ThrowsAsync<InfrastructureException>(
            () => FtlSilo.StartAsync(settings, SiloStore.For(settings), Wait.Token));

        Assert.Contains(cause, refusal.Message);
        Assert.Equal(0, (int)await redis.Keys.ExecuteAsync("DBSIZE"));
    }

    [Fact]
    public async Task The_ACL_in_the_manual_is_enough_for_a_sweep()
    {
        const string Small = Sweeps.Uniform + "replicates: 2";
        string rules = File.ReadLines(Path.Combine(Scratch.Repository, "docs", "redis.md"))
            .Single(line => line.StartsWith("user ", StringComparison.Ordinal))
            .Split(">PASSWORD ")[1];
        using var redis = await StartWithUserAsync(rules);
        var settings = new SiloSettings { Cluster = $"redis://ann:secret@{redis.Address}", Port = 0, GatewayPort = 0 };
        await using var silo = await FtlSilo.StartAsync(settings, SiloStore.For(settings), Wait.Token);
        await using var command = await StoreClient.OpenAsync(settings, quiet: true, Wait.Token);

        var data = (await command.RunAsync([Spec.Parse(Small)], Wait.Token))[0];

        Assert.Equal(await PlainLoop.Data(Small).Text("runs.csv"), await data.Text("runs.csv"));
        await command.Sweeps.DeleteAsync(data.Status.Id, Wait.Token);
        Assert.Empty(await redis.ListAsync<Grains.RunRecord>());
    }

    [Fact]
    public async Task A_lone_word_in_a_URL_is_a_user_or_else_a_password()
    {
        using var redis = await StartWithUserAsync("~* +@all");
        await redis.Keys.ExecuteAsync("CONFIG", "SET", "requirepass", "shared");
        async Task<string> UserOfAsync(string word, string password)
        {
            var connector = new RedisConnector(
                $"redis://{word}@{redis.Address}", null, name => name == "FTL_REDIS_PASSWORD" ? password : null);
            await using var connection = await connector.ConnectAsync();
            return (string)await connection.GetDatabase().ExecuteAsync("ACL", "WHOAMI");
        }

        Assert.Equal("ann", await UserOfAsync("ann", "secret"));
        Assert.Equal("default", await UserOfAsync("shared", null));
        var refusal = await Assert.ThrowsAsync<InfrastructureException>(() => UserOfAsync("ann", null));
        Assert.Contains("For a user, write redis://USER@HOST and set FTL_REDIS_PASSWORD", refusal.Message);
    }

    [Fact]
    public async Task Without_its_Role_a_silo_asks_Kubernetes_once_and_says_so()
    {
        using var redis = await new RedisServer(scratch).StartAsync();
        await using var api = new PodApi { Forbidden = ["get", "list", "watch"] };
        scratch.Environment["KUBECONFIG"] = scratch[scratch.Write("kubeconfig", await api.StartAsync())];
        scratch.Environment["NO_PROXY"] = "127.0.0.1";
        scratch.Environment["POD_NAME"] = "first";
        scratch.Environment["POD_NAMESPACE"] = "default";

        var outcome = await scratch.Ftl([.. SiloProcess.Arguments, "--cluster", redis.Address, "--kubernetes"]);

        Assert.Equal(1, outcome.Code);
        Assert.Contains("its Role lacks that. Apply k8s/base/role.yaml", outcome.Error);
        Assert.Equal(["get"], api.Verbs);
    }

    [Theory]
    [InlineData(true, "This silo would listen on 127.0.0.1, where the silo at 192.0.2.1")]
    [InlineData(false, "A silo of this cluster listens on 127.0.0.1:")]
    public async Task A_silo_on_loopback_and_one_elsewhere_are_kept_apart(bool isNewcomerOnLoopback, string cause)
    {
        var (own, other) = isNewcomerOnLoopback ? (IPAddress.Loopback, Elsewhere) : (Elsewhere, IPAddress.Loopback);
        var address = SiloAddress.New(other, RedisServer.FreePort(), generation: 1);
        Task<MembershipTableData> ReadMembersAsync()
        {
            var silo = new MembershipEntry
            {
                SiloAddress = address,
                Status = SiloStatus.Active,
                HostName = Dns.GetHostName(),
                IAmAliveTime = DateTime.UtcNow,
            };
            return Task.FromResult(new MembershipTableData(Tuple.Create(silo, ""), new TableVersion(1, "")));
        }

        var refusal = await Assert.ThrowsAsync<InfrastructureException>(
            () => LoopbackCheck.RunAsync(own, store: Elsewhere, ReadMembersAsync, Wait.Token));

        Assert.Contains(cause, refusal.Message);
        Assert.Contains("--address", refusal.Message);
    }

    [Theory]
    [InlineData("0.0.0.0", "127.0.0.1 fd00::5 10.0.0.5", "0.0.0.0", "10.0.0.5")]
    [InlineData("0.0.0.0", "127.0.0.1 169.254.172.2 fe80::1 fd00::5", "::", "fd00::5")]
    [InlineData("::", "::1 10.0.0.5 fd00::5", "::", "fd00::5")]
    [InlineData("::", "::1 fe80::1 10.0.0.5", "0.0.0.0", "10.0.0.5")]
    public void Any_address_means_the_family_that_the_machine_has(string asked, string own, string bound, string given)
    {
        var (listening, advertised) =
            SiloEndpoints.Resolve(IPAddress.Parse(asked), own.Split(' ').Select(IPAddress.Parse));

        Assert.Equal((bound, given), ($"{listening}", $"{advertised}"));
    }

    [Theory]
    [InlineData("--data d --cluster c", "", "--data is ignored beside --cluster")]
    [InlineData("", "FTL_DATA FTL_CLUSTER", "FTL_DATA is ignored beside FTL_CLUSTER")]
    [InlineData("--data d", "FTL_DATA FTL_CLUSTER", "")]
    [InlineData("--cluster c", "FTL_DATA", "")]
    public void A_folder_beside_a_cluster_is_said_to_be_ignored(string flags, string variables, string warning)
    {
        var parsed = new ListCommand().Parse(flags);

        string said = StoreFlags.WhyDataIsIgnored(parsed, name => variables.Contains(name) ? "set" : null);

        Assert.Equal(warning, said?.Split(',')[0] ?? "");
    }

    public void Dispose() => scratch.Dispose();

    private async Task<RedisServer> StartWithUserAsync(string rules)
    {
        var redis = await new RedisServer(scratch).StartAsync();
        await redis.Keys.ExecuteAsync("ACL", ["SETUSER", "ann", "on", ">secret", .. rules.Split(' ')]);
        return redis;
    }
}
