using k8s.Models;

namespace FtlOrleans.Tests;

/// <summary>The manual's own lines. <see cref="DeploymentTests"/> runs those of the Job.</summary>
public sealed class RecipeTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Fact]
    public async Task The_steps_for_several_machines_run_a_sweep_behind_TLS_and_a_password()
    {
        const string Small = "solver: homogeneous\nrho: 0.3\nparticles: 64\np: [0, 1]\n";
        Tools.Require("redis-server");
        Tools.Require("openssl");
        Assert.SkipUnless(OperatingSystem.IsLinux(), "It needs more loopback addresses than 127.0.0.1.");
        Directory.CreateSymbolicLink(scratch["k8s"], Path.Combine(Scratch.Repository, "k8s"));
        scratch.Write("sweep.yaml", Small);
        int port = RedisServer.FreePort();
        string[] steps = Array.ConvertAll(Recipe.Blocks("machines.md", "Several machines"), step => step
            .Replace("10.0.0.", "127.0.0.")
            .Replace("6379", $"{port}")
            .Replace("ftl silo", "ftl silo --port 0 --gateway-port 0"));
        string variables = steps[2];

        (await scratch.Paste(steps[0]).Ended()).Succeeded();
        var redis = scratch.Paste(steps[1]);
        await Wait.Until(() => redis.Output.Contains("Ready to accept") || redis.HasExited, () => redis.Output);
        var silo = await SiloProcess.JoinedAsync(scratch.Paste(variables, steps[3]));
        var run = (await scratch.Paste(variables, steps[4]).Ended()).Succeeded();

        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(Small, scratch["plain"]), scratch["results"]);
        Assert.Equal(8, new StoreFile(scratch[".ftl"]).FinishedRuns);
        Assert.DoesNotContain("warning", silo.Process.Error);
        Assert.DoesNotContain("Redis", run.Error);
        string ping = $"redis-cli -h 127.0.0.2 -p {port} --tls --cert tls.crt --key tls.key --cacert ca.crt ping";
        Assert.Contains("NOAUTH", (await scratch.Paste("cd ftl-secrets", ping).Ended()).Output);
    }

    [Fact]
    public async Task The_overlay_is_applied_to_a_namespace_that_exists_and_has_the_secret()
    {
        Tools.Require("kubectl");
        const string Kubectl = """
            kubectl() {
              case "$*" in
                'create namespace '*) mkdir "$3" ;;
                '-n '*' create secret generic ftl '*) touch "$2/secret" ;;
                'apply -k '*) test -e traffic/secret && command kubectl kustomize "$3" ;;
                *) return 1 ;;
              esac
            }
            """;
        string checkout = $"cp -r '{Path.Combine(Scratch.Repository, "k8s")}' .";

        var applied = await scratch.Paste(checkout, Kubectl, Recipe.Blocks("kubernetes.md", "Your own overlay")[0])
            .Ended();

        var manifests = new Manifests(Manifests.Parse(applied.Succeeded().Output));
        Assert.All(
            manifests.Objects.Cast<IMetadata<V1ObjectMeta>>(), part => Assert.Equal("traffic", part.Namespace()));
        Assert.All([manifests.Silo, manifests.Client], pod => Assert.StartsWith("registry.example.org/", pod.Image));
    }

    public void Dispose() => scratch.Dispose();
}
