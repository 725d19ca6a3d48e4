using System.Net;
using System.Net.Sockets;
using FtlOrleans.Grains;

namespace FtlOrleans.Tests;

/// <summary>A cluster that commit f1dca62 left behind. Format1Redis/README.md says how.</summary>
[Collection<Alone>]
public class Format1RedisTests
{
    private const string Finished = "fb69d76ea70e";
    private const string Interrupted = "36769122a84a";

    /// <summary>The sweep's collisions, less those of its finished run and those counted in the checkpoint.</summary>
    private const long CollisionsLeft = 525_928_977 - 52_299 - 24_901_356;

    private const int PortOfKilledSilo = 11873;
    private const int GatewayOfKilledSilo = 11874;

    private static readonly string Fixture = Path.Combine(Scratch.Repository, "tests", "Store", "Format1Redis");

    [Fact]
    public async Task A_new_silo_resumes_the_interrupted_sweep_unasked_and_keeps_the_finished_one()
    {
        using var scratch = new Scratch();
        using var siloPort = Reserve(PortOfKilledSilo);
        using var gatewayPort = Reserve(GatewayOfKilledSilo);
        File.Copy(Path.Combine(Fixture, "dump.rdb"), scratch["dump.rdb"]);
        using var redis = await new RedisServer(scratch).StartAsync("--appendonly", "no");
        scratch.Environment["FTL_CLUSTER"] = redis.Address;

        var silo = await SiloProcess.JoinedAsync(scratch.Start(SiloProcess.Arguments));
        await silo.CountsMoreAsync("runs_resumed", than: 0);
        await scratch.Succeed("results", Interrupted, "--wait", "--out", "interrupted");
        await scratch.Succeed("results", Finished, "--out", "finished");
        await scratch.Succeed("run", Path.Combine(Fixture, "finished.yaml"), "--out", "again");

        Assert.Equal("a0a8568c079fe4bc 77ccf81d37eff8b3 3eea968d89942b14 9241577ffc5d35bb",
            ReleasedTables.Fingerprints(scratch["interrupted"]));
        Assert.Equal("9a46ad07a89962dc c1151783e3ce5aba 4b1111a2db6919da bdaac1cf68f550f8",
            ReleasedTables.Fingerprints(scratch["finished"]));
        Assert.Equal((0, 12, 0), ResultFolder.Runs(scratch["again"]));
        Assert.Equal(1, await silo.CountAsync("runs_resumed"));
        Assert.Equal(CollisionsLeft, await silo.CountAsync("collisions"));
        Assert.Empty(await redis.ListAsync<ChunkRecord>());
    }

    /// <summary>Holds a port without listening, so that probes of the killed silo are refused by this test.</summary>
    private static Socket Reserve(int port)
    {
        var socket = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        socket.Bind(new IPEndPoint(IPAddress.Loopback, port));
        return socket;
    }
}
