using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using FtlOrleans.Client;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Silo;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;

namespace FtlOrleans.Tests;

[Collection<Alone>]
public sealed class ClosedClusterTests
{
    private const string Password = "correct-horse";

    [Fact]
    public async Task Silos_with_the_certificate_work_together_and_refuse_silos_and_clients_without_it()
    {
        using var scratch = new Scratch();
        string own = await scratch.MakeSecretsAsync("own");
        string foreign = await scratch.MakeSecretsAsync("foreign");
        using var redis = await new RedisServer(scratch).StartAsync("--requirepass", Password);
        int gateway = RedisServer.FreePort();
        scratch.Environment["FTL_CLUSTER"] = $"{redis.Address},password={Password}";
        scratch.Environment["FTL_TLS"] = own;
        scratch.Environment["FTL_LOG"] = "information";
        var silos = await Task.WhenAll(
            SiloProcess.JoinedAsync(scratch.Start("silo", "--port", "0", "--gateway-port", $"{gateway}")),
            SiloProcess.JoinedAsync(scratch.Start(SiloProcess.Arguments)));

        const string Spec = "solver: homogeneous\nrho: 0.5\nparticles: 2000\nreplicates: 50";
        var run = await scratch.Succeed("run", scratch.Write("spec.yaml", Spec), "--out", "out");
        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Spec, scratch["plain"]), scratch["out"]);
        await Task.WhenAll(silos.Select(silo => silo.CountsMoreAsync("runs_computed", than: 0)));

        (string, string)[] outsiders = [("", "Set FTL_TLS to a folder"), (foreign, "Use the cluster's own files")];
        foreach (var (folder, advice) in outsiders)
        {
            (scratch.Environment["FTL_TLS"], scratch.Environment["FTL_LOG"]) = (folder, "");
            Assert.All(await Task.WhenAll(scratch.Ftl(SiloProcess.Arguments), scratch.Ftl("list")), refused =>
                Assert.True(refused.Code == 1 && refused.Error.Contains(advice), refused.Error));
        }

        // Those gave up of their own accord. The silo also hangs up on a peer that would accept any certificate.
        foreach (string folder in new[] { own, null, foreign })
        {
            Assert.Equal(folder == own, await IsGreetedAsync(silos[0].Endpoint.Port, folder));
            Assert.Equal(folder == own, await IsServedAsync(gateway, folder));
        }

        string[] written =
            [run.Error, .. silos.Select(silo => silo.Process.Error),
                .. Directory.GetFiles(scratch["out"]).Select(File.ReadAllText)];
        Assert.All(written, text => Assert.DoesNotContain(Password, text));
    }

    [Fact]
    public async Task A_Redis_with_a_password_and_TLS_says_what_is_missing()
    {
        using var scratch = new Scratch();
        string own = await scratch.MakeSecretsAsync("own");
        using var redis = new RedisServer(scratch);
        await redis.StartAsync("--requirepass", Password, "--port", "0", "--tls-port", $"{redis.Port}",
            "--tls-cert-file", "own/tls.crt", "--tls-key-file", "own/tls.key", "--tls-ca-cert-file", "own/ca.crt");
        Dictionary<string, string> variables = [];

        async Task SaysAsync(string advice, string variable, string value)
        {
            variables[variable] = value;
            var access = new RedisStore($"rediss://{redis.Address}", variables.GetValueOrDefault);
            var refusal =
                await Assert.ThrowsAsync<InfrastructureException>(
                    () => ClusterConnection.OpenAsync(access, LogLevel.None, Wait.Token));
            Assert.Contains(advice, refusal.Message);
            Assert.DoesNotContain("horse", refusal.ToString());
        }

        await SaysAsync("Set FTL_REDIS_CA", "FTL_TLS", await scratch.MakeSecretsAsync("foreign"));
        await SaysAsync("asks for a password", "FTL_TLS", own);
        await SaysAsync("is not trusted", "FTL_REDIS_CA", scratch["foreign/ca.crt"]);
        await SaysAsync("asks for a password", "FTL_REDIS_CA", scratch["own/ca.crt"]);
        await SaysAsync(
            "refuses the password", "FTL_REDIS_PASSWORD_FILE", scratch[scratch.Write("wrong", "wrong-horse\n")]);
        await SaysAsync(
            "No silo is running", "FTL_REDIS_PASSWORD_FILE", scratch[scratch.Write("right", Password + "\n")]);
    }

    /// <summary>Whether the silo port sends Orleans' greeting to a peer with this folder's certificate.</summary>
    private static async Task<bool> IsGreetedAsync(int port, string folder)
    {
        using var connection = new TcpClient();
        await connection.ConnectAsync(IPAddress.Loopback, port, Wait.Token);
        await using var stream = new SslStream(connection.GetStream());
        try
        {
            await stream.AuthenticateAsClientAsync(new SslClientAuthenticationOptions
            {
                TargetHost = "ftl",
                ClientCertificateContext = folder is null ? null : new ClusterCertificate(folder).Context,
                RemoteCertificateValidationCallback = (_, certificate, _, _) => certificate is not null,
            }, Wait.Token);
            return await stream.ReadAsync(new byte[1], Wait.Token) == 1;
        }
        catch (Exception error) when (error is IOException or AuthenticationException)
        {
            return false;
        }
    }

    /// <summary>Whether the gateway takes a bare Orleans client with this folder's certificate.</summary>
    private static async Task<bool> IsServedAsync(int port, string folder)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new());
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>().AddOrleansClient(client => client
            .UseLocalhostClustering(port, ClusterIdentity.Name, ClusterIdentity.Name)
            .UseConnectionRetryFilter((_, _) => Task.FromResult(false))
            .UseTls(tls =>
            {
                tls.AllowAnyRemoteCertificate();
                tls.LocalCertificate = folder is null ? null : new ClusterCertificate(folder).Context.TargetCertificate;
                tls.OnAuthenticateAsClient = (_, options) => options.TargetHost = ClusterIdentity.Name;
            }));
        builder.Services.AddMessageTypes();
        using var host = builder.Build();
        try
        {
            await host.StartAsync(Wait.Token);
            await host.StopAsync(Wait.Token);
            return true;
        }
        catch (OrleansException)
        {
            return false;
        }
    }
}
