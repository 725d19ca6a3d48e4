using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using FtlOrleans.Contracts;
using FtlOrleans.Silo;

namespace FtlOrleans.Tests;

/// <summary>How the connection string and the secrets are read.</summary>
public sealed class AccessTests
{
    [Theory]
    [InlineData("localhost", "localhost:6379", null, null, false, null)]
    [InlineData("[::1]:7000,password=a=b,ssl=true,defaultDatabase=2", "[::1]:7000", null, "a=b", true, 2)]
    [InlineData("redis://127.0.0.1", "127.0.0.1:6379", null, null, false, null)]
    [InlineData("redis://:p%40ss@localhost:7000/", "localhost:7000", null, "p@ss", false, null)]
    [InlineData("rediss://me:pass@localhost/3", "localhost:6379", "me", "pass", true, 3)]
    public void A_connection_string_or_a_URL_names_Redis(
        string typed, string hosts, string? user, string? password, bool tls,
        int? database)
    {
        var options = RedisConnectionString.Parse(typed);

        Assert.Equal((hosts, user, password, tls, database),
            (RedisConnectionString.Hosts(options), options.User, options.Password, options.Ssl,
                options.DefaultDatabase));
    }

    [Theory]
    [InlineData("localhost,pasword=hunter2")]
    [InlineData("localhost,password=a,hunter2=b")]
    [InlineData("localhost,password=a,hunter2")]
    [InlineData("localhost,ssl=hunter2")]
    [InlineData("password=hunter2")]
    [InlineData("hunter2@localhost:6379")]
    [InlineData("localhost:hunter2")]
    [InlineData("localhost:99999")]
    [InlineData("postgres://me:hunter2@localhost")]
    [InlineData("redis://:hunter2@localhost/first")]
    [InlineData("redis://localhost?password=hunter2")]
    public void A_wrong_connection_string_is_refused_and_not_repeated(string typed)
    {
        var refusal = Assert.Throws<BadInputException>(() => RedisConnectionString.Parse(typed));
        Assert.DoesNotContain("hunter2", refusal.ToString());
    }

    [Theory]
    [InlineData("tls.key", "is not the key of")]
    [InlineData("ca.crt", "was not signed by the authority")]
    public async Task Files_of_two_clusters_are_refused(string file, string problem)
    {
        using var scratch = new Scratch();
        string own = await scratch.MakeSecretsAsync("own");
        string other = await scratch.MakeSecretsAsync("other");
        File.Copy(Path.Combine(other, file), Path.Combine(own, file), overwrite: true);

        Assert.Contains(problem, Assert.Throws<BadInputException>(() => new ClusterCertificate(own)).Message);
    }

    [Theory]
    [InlineData(-1, null, "has expired")]
    [InlineData(1, "1.3.6.1.5.5.7.3.1", "must allow both serverAuth and clientAuth")]
    public void A_certificate_that_peers_would_refuse_is_refused_at_the_start(
        int daysLeft, string? onlyUse, string problem)
    {
        using var scratch = new Scratch();
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        var request = new CertificateRequest("CN=ftl", key, HashAlgorithmName.SHA256);
        request.CertificateExtensions.Add(onlyUse is null
            ? new X509BasicConstraintsExtension() : new X509EnhancedKeyUsageExtension([new Oid(onlyUse)], false));
        var now = DateTimeOffset.UtcNow;
        using var certificate = request.CreateSelfSigned(now.AddDays(-2), now.AddDays(daysLeft));
        scratch.Write("tls.crt", certificate.ExportCertificatePem());
        scratch.Write("ca.crt", certificate.ExportCertificatePem());
        scratch.Write("tls.key", key.ExportPkcs8PrivateKeyPem());

        var refusal = Assert.Throws<BadInputException>(() => new ClusterCertificate(scratch.Folder));
        Assert.Contains(problem, refusal.Message);
    }

    [Theory]
    [InlineData("FTL_TLS", "nothing", "there is no such file")]
    [InlineData("FTL_REDIS_PASSWORD_FILE", "", "not a file that this user may read")]
    [InlineData("FTL_REDIS_CA", "password", "holds no certificate")]
    public void A_variable_that_names_the_wrong_file_is_named(string variable, string file, string problem)
    {
        using var scratch = new Scratch();
        scratch.Write("password", "hunter2");

        var refusal =
            Assert.Throws<BadInputException>(
                () => new RedisStore("localhost", name => name == variable ? scratch[file] : null));

        Assert.Matches($"^{variable}: .*{problem}", refusal.Message);
    }
}
