using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;
using Microsoft.AspNetCore.Http;

namespace FtlOrleans.Tests;

public sealed class RemoteTests
{
    private const string Spec =
        Roads.FirstTest + "particles: 1000\ncells: 4\ntimes: [0.5, 1]\np: [0, 1]\nreplicates: 2\n";

    [Fact]
    public async Task Every_command_works_over_https_and_gives_the_embedded_silos_bytes()
    {
        await using var site = new Site { Token = "secret" };
        var files = site.Scratch;
        string pem = files.Write("silo.pem", SelfSigned(out string certificate));
        files.Environment[Listener.CertificateVariable] = files[pem];
        await site.StartAsync("https://127.0.0.1:0");
        string spec = files.Write("road.yaml", Spec);
        await files.Succeed("run", spec, "--data", "own", "--out", "embedded");

        files.Environment["FTL_CLUSTER"] = site.Url;
        var untrusted = await files.Ftl("list");
        Assert.Equal(1, untrusted.Code);
        Assert.Contains("its certificate is not trusted", untrusted.Error);
        Assert.SkipUnless(OperatingSystem.IsLinux(), "Only on Linux does a variable name the trusted authorities.");
        files.Environment["SSL_CERT_FILE"] = files[files.Write("authority.pem", certificate)];

        await files.Succeed("run", spec, "--out", "remote");
        string id = (await files.Succeed("list", "--json")).Json[0].GetProperty("id").GetString();
        var outcomes = await Task.WhenAll(
            files.Succeed("plan", spec, "--json"),
            files.Succeed("status", id[..5], "--json"),
            files.Succeed("watch", id),
            files.Succeed("results", id, "--out", "again", "--wait"), files.Succeed("cancel", id));
        Assert.Equal(4, outcomes[0].Json.GetProperty("stored").GetInt32());
        Assert.Equal("done", outcomes[1].Json.GetProperty("state").GetString());
        foreach (string table in new[] { "summary.csv", "runs.csv", "profiles.csv", "distributions.csv" })
        {
            Assert.Equal(File.ReadAllBytes(files[$"embedded/{table}"]), File.ReadAllBytes(files[$"remote/{table}"]));
            Assert.Equal(File.ReadAllBytes(files[$"embedded/{table}"]), File.ReadAllBytes(files[$"again/{table}"]));
        }

        await files.Succeed("delete", id);
        var gone = await files.Ftl("status", id);
        Assert.Equal((2, true), (gone.Code, gone.Error.Contains("No sweep has an id")));
    }

    [Fact]
    public async Task A_client_tells_of_a_refused_token_and_waits_out_a_restart()
    {
        await using var site = new Site { Token = "secret" };
        await site.InitializeAsync();
        Assert.Contains("needs a token", (await Fails<BadInputException>(site.Url)).Message);
        Assert.Contains("refuses this token", (await Fails<BadInputException>(site.Url, "wrong")).Message);
        string id = await site.Finish(Site.Quick);

        site.Process.Kill();
        var status = site.Status(id);
        await site.StartAsync(site.Url);

        Assert.Equal(SweepState.Done, (await status).State);
    }

    [Fact]
    public async Task A_port_where_nothing_listens_is_named_as_such()
    {
        using var held = new Socket(AddressFamily.InterNetwork, SocketType.Stream, ProtocolType.Tcp);
        held.Bind(new IPEndPoint(IPAddress.Loopback, 0));

        var failure = await Fails<InfrastructureException>($"http://{held.LocalEndPoint}");
        Assert.Contains("nothing is listening", failure.Message);
    }

    [Theory]
    [InlineData(200, "not an ftl silo")]
    [InlineData(401, "not an ftl silo")]
    [InlineData(404, "not an ftl silo")]
    [InlineData(302, "it redirects to /login")]
    [InlineData(503, "no silo behind it is ready")]
    public async Task Another_program_is_not_taken_for_a_silo(int status, string cause)
    {
        await using var other = await OtherServer.StartAsync(context =>
        {
            context.Response.StatusCode = status;
            context.Response.Headers.Location = status == 302 ? "/login" : null;
            return context.Response.WriteAsync("[]");
        });

        Assert.Contains(cause, (await Fails<InfrastructureException>(other.Url())).Message);
    }

    [Fact]
    public async Task Https_to_a_plain_port_suggests_http()
    {
        await using var other = await OtherServer.StartAsync(_ => Task.CompletedTask);

        var wrongScheme = await Fails<InfrastructureException>(other.Url().Replace("http:", "https:"));
        Assert.Contains("http://.", wrongScheme.Message);
    }

    [Fact]
    public async Task A_download_that_breaks_off_is_an_error_and_is_not_repeated()
    {
        int asked = 0;
        await using var other = await OtherServer.StartAsync(context =>
        {
            Interlocked.Increment(ref asked);
            (context.Response.Headers[Wire.VersionHeader], context.Response.ContentLength) = ("0", 100);
            return context.Response.WriteAsync("point,t\n");
        });
        using var client = new SweepClient(new(other.Url()));

        var error = await Assert.ThrowsAsync<InfrastructureException>(
            () => client.DownloadAsync("abc", "runs.csv", Stream.Null, Wait.Token));

        Assert.Equal((true, 1), (error.Message.Contains("broke off"), asked));
    }

    [Fact]
    public async Task What_would_change_the_route_or_leak_a_password_is_never_sent()
    {
        ConcurrentBag<string> asked = [];
        await using var other = await OtherServer.StartAsync(context =>
        {
            asked.Add($"{context.Request.Method} {context.Request.Path}{context.Request.QueryString}");
            context.Response.Headers[Wire.VersionHeader] = "0";
            return context.Response.WriteAsync("[]");
        });
        using var client = new SweepClient(new(other.Url()));

        foreach (string id in new[] { "", "..", "abc/cancel", "abc?x" })
        {
            await Assert.ThrowsAsync<BadInputException>(() => client.DeleteAsync(id, Wait.Token));
        }

        var withPassword = await Fails<BadInputException>(other.Url().Replace("//", "//me:hunter2@"));
        Assert.DoesNotContain("hunter2", withPassword.Message);
        Assert.Equal(Enumerable.Repeat("GET /api/sweeps", 3), asked);
    }

    [Fact]
    public void Packed_runs_come_back_whole_or_not_at_all()
    {
        byte[][] runs = [[1, 2, 3], null, [], [4]];
        byte[] packed = Wire.Pack(runs);

        Assert.Equal(runs, Wire.Unpack(packed));
        Assert.Throws<InvalidDataException>(() => Wire.Unpack(packed[..^1]));
        Assert.Throws<InvalidDataException>(() => Wire.Unpack(packed[..^2]));
    }

    private static Task<T> Fails<T>(string url, string token = null)
        where T : Exception => Assert.ThrowsAsync<T>(async () =>
        {
            using var client = new SweepClient(new(url), token);
            await client.ListAsync(Wait.Token);
        });

    /// <summary>A certificate for 127.0.0.1 with its key, as PEM.</summary>
    private static string SelfSigned(out string certificate)
    {
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=silo", key, HashAlgorithmName.SHA256);
        var names = new SubjectAlternativeNameBuilder();
        names.AddIpAddress(IPAddress.Loopback);
        request.CertificateExtensions.Add(names.Build());
        var now = DateTimeOffset.UtcNow;
        using var signed = request.CreateSelfSigned(now.AddDays(-1), now.AddDays(1));
        certificate = signed.ExportCertificatePem();
        return $"{certificate}\n{key.ExportPkcs8PrivateKeyPem()}\n";
    }
}
