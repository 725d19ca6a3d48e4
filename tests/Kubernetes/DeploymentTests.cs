using System.Net;
using System.Reflection;
using System.Text.RegularExpressions;
using YamlDotNet.RepresentationModel;
using k8s.Models;

namespace FtlOrleans.Tests;

/// <summary>
/// Starts what the Dockerfile publishes as processes, with the manifests' own commands, arguments and variables.
/// Only the addresses, the ports and the mount points are replaced, and <see cref="PodApi"/> stands in for Kubernetes.
/// </summary>
[Collection<Alone>]
public sealed class DeploymentTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly int redisPort = RedisServer.FreePort();

    [Fact]
    public async Task The_manifests_own_settings_start_Redis_and_silos_that_run_the_Jobs_sweep()
    {
        Tools.Require("redis-server");
        var manifests = await Manifests.RenderAsync("laptop");
        string configuration =
            typeof(DeploymentTests).Assembly.GetCustomAttribute<AssemblyConfigurationAttribute>().Configuration;
        string project = Path.Combine(Scratch.Repository, Manifests.Dockerfile("RUN dotnet publish")[0]);
        string[] publish =
            ["publish", project, "-c", configuration, "--no-build", "--disable-build-servers", "-o", "app"];
        (await scratch.StartProgram("dotnet", publish).Ended()).Succeeded();
        await scratch.MakeSecretsAsync("secrets");
        Directory.CreateSymbolicLink(scratch["ftl-secrets"], scratch["secrets"]);
        Directory.CreateDirectory(scratch["data"]);
        Directory.CreateDirectory(scratch["sweep"]);
        var (file, spec) = manifests.One<V1ConfigMap>().Data.Single();
        scratch.Write($"sweep/{file}", spec);
        await using var api = new PodApi();
        scratch.Write("kubeconfig", await api.StartAsync());

        var redis = Start(manifests.Redis, "redis", [.. manifests.Redis.Command], "--bind", "127.0.0.1");
        await Wait.Until(async () => (await Start(manifests.Redis, "probe",
            [.. manifests.Redis.ReadinessProbe.Exec.Command]).Ended()).Code == 0, () => redis.Output);

        Task<SiloProcess> StartSiloAsync(string pod)
        {
            api.Pods[pod] = manifests.Silos.Spec.Template.Metadata.Labels;
            return SiloProcess.JoinedAsync(
                Start(manifests.Silo, pod, Manifests.Dockerfile("ENTRYPOINT"), "--port", "0", "--gateway-port", "0"));
        }

        var first = await StartSiloAsync("first");
        Assert.DoesNotContain("warning", first.Process.Error);
        var container = manifests.Silo;
        foreach (var probe in new[] { container.StartupProbe, container.LivenessProbe, container.ReadinessProbe })
        {
            Assert.Equal(HttpStatusCode.OK, (await first.GetAsync(probe.HttpGet.Path)).StatusCode);
        }

        Assert.Equal(HttpStatusCode.Unauthorized, (await first.GetAsync("/api/sweeps")).StatusCode);
        var job = await Start(manifests.Client, "job", [.. manifests.Client.Command]).Ended();
        scratch.Write("job.log", $"{job.Succeeded().Output}warning: this comes after the id\n");

        // A silo whose pod is gone is evicted by the next to start, although it still answers.
        api.Pods.Clear();
        var second = await StartSiloAsync("second");
        Assert.Contains("evicted", (await first.Process.Ended()).Error);

        scratch.Environment.Clear();
        Assert.Equal(0, await CheckHealthAsComposeDoesAsync(new Uri(second.Url).Port));
        Assert.NotEqual(0, await CheckHealthAsComposeDoesAsync(RedisServer.FreePort()));
        await FollowJobRecipeAsync(new Uri(second.Url).Port);
        ResultFolder.AssertSameTables(await ResultFolder.FromPlainLoop(spec, scratch["plain"]), scratch["results"]);
        await Wait.Until(() => api.Verbs.Contains("watch"), () => "a silo to watch the pods");
        Assert.Equal(manifests.One<V1Role>().Rules.Single().Verbs.Order(), api.Verbs.Distinct().Order());
        second.Process.Signal("TERM");
        (await second.Process.Ended()).Succeeded();
    }

    [Fact]
    public async Task Outside_a_pod_the_flag_is_refused()
    {
        scratch.Environment["POD_NAME"] = "";

        var refused = await scratch.Ftl(
            [.. SiloProcess.Arguments, "--kubernetes", "--cluster", $"127.0.0.1:{redisPort}"]);

        Assert.Equal((2, true), (refused.Code, refused.Error.Contains("--kubernetes needs POD_NAME")));
    }

    public void Dispose() => scratch.Dispose();

    private async Task<int> CheckHealthAsComposeDoesAsync(int port)
    {
        var test = (YamlSequenceNode)Manifests.Compose()["services"]["silo"]["healthcheck"]["test"];
        string[] words = [.. test.Select(word => ((string)word).Replace("8080", $"{port}"))];
        return (await scratch.StartProgram(words[1], words[2..]).Ended()).Code;
    }

    /// <summary>The manual's own lines, with a forwarded port that opens only after it has been tried.</summary>
    private async Task FollowJobRecipeAsync(int siloPort)
    {
        Tools.Require("curl");
        const string Kubectl = """
            kubectl() {
              case "$*" in
                'get pods '*status.phase=Succeeded*) echo pod/succeeded ;;
                'logs pod/succeeded') cat job.log ;;
                logs*) echo 'Cannot connect to Redis' ;;
              esac
            }
            """;
        int port = RedisServer.FreePort();
        string recipe = Recipe.Blocks("kubernetes.md", "From the image to the results")[1].Replace("8080", $"{port}");
        var shell = scratch.Paste(Kubectl, recipe);
        await Wait.Until(() => shell.Error.Contains("curl: (7)") || shell.HasExited, () => shell.Error);
        using var forward = new Relay(to: siloPort, from: port);
        (await shell.Ended()).Succeeded();
    }

    private string Secret(string key) => File.ReadAllText(scratch[$"secrets/{key}"]);

    private Child Start(V1Container container, string pod, string[] command, params string[] more)
    {
        string[] mounts = ["/app", .. container.VolumeMounts.Select(mount => mount.MountPath).Except(["/tmp"])];
        string Local(string text)
        {
            text = mounts.Aggregate(
                text, (local, mount) => Regex.Replace(local, $"(?<=^| ){mount}(?=$|/)", scratch[mount[1..]]));
            text = text.Replace("ftl-redis:6379", "127.0.0.1:6379,sslHost=ftl-redis")
                .Replace("*:8080", "127.0.0.1:0");
            return Regex.Replace(text, @"\b6379\b", $"{redisPort}");
        }

        var (variables, arguments) = Manifests.Resolve(container, pod, Secret);
        scratch.Environment.Clear();
        (scratch.Environment["KUBECONFIG"], scratch.Environment["NO_PROXY"]) = (scratch["kubeconfig"], "127.0.0.1");
        foreach (var (name, value) in variables)
        {
            scratch.Environment[name] = Local(value);
        }

        // A probe is a command of its own, without the container's arguments.
        var words = command[1..].Concat(pod == "probe" ? [] : arguments);
        return scratch.StartProgram(command[0], [.. words.Select(Local), .. more]);
    }
}
