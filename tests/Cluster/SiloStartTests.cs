using System.Net;
using System.Net.NetworkInformation;

namespace FtlOrleans.Tests;

[Collection<Alone>]
public sealed class SiloStartTests
{
    [Fact]
    public async Task A_silo_warns_of_a_forgetful_Redis_keeps_its_port_and_stops_when_Redis_has_forgotten_it()
    {
        using var scratch = new Scratch();
        using var redis = await new RedisServer(scratch)
            .StartAsync("--appendonly", "no", "--maxmemory-policy", "allkeys-lru");
        scratch.Environment["FTL_CLUSTER"] = redis.Address;
        int gateway = RedisServer.FreePort();

        var silo = await SiloProcess.JoinedAsync(scratch.Start("silo", "--port", "0", "--gateway-port", $"{gateway}"));
        Assert.Contains("Set maxmemory-policy noeviction", silo.Process.Error);
        Assert.Contains("Set appendonly yes", silo.Process.Error);
        var listeners = IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal([IPAddress.Loopback, IPAddress.Loopback], listeners
            .Where(listener => listener.Port == gateway || listener.Port == silo.Endpoint.Port)
            .Select(listener => listener.Address));

        var twin = await scratch.Ftl("silo", "--port", $"{silo.Endpoint.Port}", "--gateway-port", "0");
        Assert.Equal((1, true), (twin.Code, twin.Error.Contains("Choose another --port")));

        await redis.Keys.ExecuteAsync("FLUSHALL");
        var ended = await silo.Process.Ended();
        Assert.Equal((1, true), (ended.Code, ended.Error.Contains("Redis has lost the list of silos")));
    }

    [Fact]
    public async Task Without_Redis_a_silo_and_a_client_say_so_in_one_line()
    {
        using var scratch = new Scratch();
        string nowhere = $"127.0.0.1:{RedisServer.FreePort()}";
        scratch.Environment["FTL_CLUSTER"] = $"{nowhere},password=hunter2";

        Assert.All(await Task.WhenAll(scratch.Ftl(SiloProcess.Arguments), scratch.Ftl("list")), outcome => Assert.Equal(
            (1, $"Cannot connect to Redis at {nowhere}. "
                + "Check that it runs there, and add ',ssl=true' if it uses TLS.\n"),
                (outcome.Code, outcome.Error)));
    }
}
