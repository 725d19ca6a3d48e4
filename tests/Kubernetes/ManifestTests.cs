using System.CommandLine;
using FtlOrleans.Client;
using FtlOrleans.Silo;
using Orleans.Hosting.Kubernetes;
using YamlDotNet.Core;
using YamlDotNet.RepresentationModel;
using k8s.Models;

namespace FtlOrleans.Tests;

/// <summary>That the manifests agree with each other and with the code. No cluster is involved.</summary>
public sealed class ManifestTests
{
    public static TheoryData<string> Folders => ["base", "laptop"];

    [Fact]
    public async Task The_parser_refuses_a_misspelt_field()
    {
        string misspelt = (await Manifests.TextAsync("base")).Replace("readinessProbe", "readynessProbe");

        Assert.Contains("readynessProbe", Assert.ThrowsAny<YamlException>(() => Manifests.Parse(misspelt)).Message);
    }

    [Theory, MemberData(nameof(Folders))]
    public async Task The_silos_ports_labels_and_grace_period_are_those_of_the_code(string folder)
    {
        var manifests = await Manifests.RenderAsync(folder);
        var silo = manifests.Silo;
        var pod = manifests.Silos.Spec.Template;
        var (variables, arguments) = Manifests.Resolve(silo, "pod", key => key);

        var settings = Settings(arguments, variables["FTL_CLUSTER"]);

        var listener = Listener.Parse(settings.Http, hasToken: true);
        int http = listener.Port;
        Assert.Null(listener.Address);
        Assert.Equal([("silo", settings.Port), ("gateway", settings.GatewayPort), ("http", http)],
            silo.Ports.Select(port => (port.Name, port.ContainerPort)));
        Assert.Equal(
            silo.Ports.Select(port => $"{port.ContainerPort}").Order(),
            Manifests.Dockerfile("EXPOSE").Order());
        Assert.Equal((true, silo.Resources.Limits["cpu"].ToInt32()), (settings.Kubernetes, settings.Engine.Workers));
        Assert.All(
            [silo.StartupProbe, silo.LivenessProbe, silo.ReadinessProbe],
            probe => Assert.Equal("http", probe.HttpGet.Port.Value));
        Assert.Equal(ClusterIdentity.Name, pod.Metadata.Labels[KubernetesHostingOptions.ServiceIdLabel]);
        Assert.Equal(ClusterIdentity.Name, pod.Metadata.Labels[KubernetesHostingOptions.ClusterIdLabel]);
        Assert.True(pod.Spec.TerminationGracePeriodSeconds > StandingSilo.StopLimit.TotalSeconds);
    }

    [Theory, MemberData(nameof(Folders))]
    public async Task Every_selector_and_reference_finds_what_it_means(string folder)
    {
        var manifests = await Manifests.RenderAsync(folder);
        var silo = manifests.Pods[0];
        var redis = manifests.Pods[1];
        var job = manifests.Pods[2];
        V1PodTemplateSpec Selected(IDictionary<string, string> labels) =>
            manifests.Pods.Single(pod => Matches(labels, pod));

        Assert.Same(silo, Selected(manifests.Silos.Spec.Selector.MatchLabels));
        Assert.Same(silo, Selected(manifests.One<V1PodDisruptionBudget>().Spec.Selector.MatchLabels));
        Assert.Same(redis, Selected(manifests.One<V1StatefulSet>().Spec.Selector.MatchLabels));
        Assert.Equal(manifests.Silos.Name(), manifests.One<V2HorizontalPodAutoscaler>().Spec.ScaleTargetRef.Name);
        var services = manifests.Objects.OfType<V1Service>().ToDictionary(service => Selected(service.Spec.Selector));
        Assert.All([silo, redis],
            pod => Assert.Contains(
                pod.Spec.Containers[0].Ports,
                port => port.Name == services[pod].Spec.Ports.Single().TargetPort.Value));
        Assert.All([silo, job], pod => Assert.StartsWith(
            $"{services[redis].Name()}:{services[redis].Spec.Ports[0].Port},",
            pod.Spec.Containers[0].Env.Single(variable => variable.Name == "FTL_CLUSTER").Value));

        var binding = manifests.One<V1RoleBinding>();
        Assert.Equal(manifests.One<V1Role>().Name(), binding.RoleRef.Name);
        Assert.All([binding.Subjects.Single().Name, silo.Spec.ServiceAccountName],
            name => Assert.Equal(manifests.One<V1ServiceAccount>().Name(), name));
        Assert.Contains(job.Spec.Volumes, volume => volume.ConfigMap?.Name == manifests.One<V1ConfigMap>().Name());
        string[] claims = [.. manifests.One<V1StatefulSet>().Spec.VolumeClaimTemplates.Select(claim => claim.Name())];
        Assert.All(manifests.Pods, pod => Assert.Equal(
            pod.Spec.Volumes.Select(volume => volume.Name).Concat(pod == redis ? claims : []).Order(),
            pod.Spec.Containers[0].VolumeMounts.Select(mount => mount.Name).Order()));
    }

    [Theory, MemberData(nameof(Folders))]
    public async Task Pods_are_confined_and_reach_only_the_ports_that_they_need(string folder)
    {
        var manifests = await Manifests.RenderAsync(folder);
        var silo = manifests.Pods[0];
        var redis = manifests.Pods[1];
        var job = manifests.Pods[2];
        var stranger = new V1PodTemplateSpec { Metadata = new() { Labels = new Dictionary<string, string>() } };
        IEnumerable<string> Open(V1PodTemplateSpec from, V1PodTemplateSpec to) => manifests.Objects
            .OfType<V1NetworkPolicy>()
            .Single(policy => Matches(policy.Spec.PodSelector.MatchLabels, to)).Spec.Ingress
            .Where(rule => rule.FromProperty.Any(peer => Matches(peer.PodSelector.MatchLabels, from)))
            .SelectMany(rule => rule.Ports)
            .Select(open => to.Spec.Containers[0].Ports.Single(port => $"{port.ContainerPort}" == open.Port.Value).Name)
            .Order();

        Assert.Equal(["gateway", "http", "silo"], Open(silo, silo));
        Assert.Equal(["gateway", "http"], Open(job, silo));
        Assert.Equal(["http"], Open(stranger, silo));
        Assert.All([silo, job], pod => Assert.Equal(["redis"], Open(pod, redis)));
        Assert.Empty(Open(stranger, redis));
        Assert.Empty(manifests.Objects.OfType<V1Secret>());
        string user = Manifests.Dockerfile("USER").Single();
        Assert.All([silo, job], pod => Assert.Equal(user, $"{pod.Spec.SecurityContext.RunAsUser}"));
        Assert.All(manifests.Pods.Select(pod => pod.Spec), pod => Assert.True(
            pod is
            {
                SecurityContext.RunAsNonRoot: true,
                Containers: [{ SecurityContext.ReadOnlyRootFilesystem: true, Resources.Requests.Count: 2 }]
            }));
    }

    [Fact]
    public async Task All_pods_fit_a_node_of_four_cores_and_a_rollout_needs_no_spare_room()
    {
        // What a node of 4 cores has left beside the kubelet and the usual daemons.
        const decimal FreeCores = 3.5m;
        var manifests = await Manifests.RenderAsync("base");

        decimal cores = manifests.Pods.Sum(pod => pod.Spec.Containers.Single().Resources.Requests["cpu"].ToDecimal());

        Assert.InRange(cores, 1, FreeCores);
        Assert.Equal("1", manifests.Silos.Spec.Strategy.RollingUpdate.MaxUnavailable.Value);
    }

    [Fact]
    public async Task The_Compose_file_starts_the_same_image_with_arguments_that_it_takes()
    {
        var root = Manifests.Compose();
        var manifests = await Manifests.RenderAsync("base");
        var services = root["services"];
        string cluster = (string)root["x-cluster"]["FTL_CLUSTER"];

        var command = (YamlSequenceNode)services["silo"]["command"];
        var settings = Settings([.. command.Select(word => (string)word)], cluster);

        // With no port on the host's side, each replica gets a free one.
        Assert.Equal($"127.0.0.1::{new Uri(settings.Http).Port}", (string)services["silo"]["ports"][0]);
        Assert.Equal(manifests.Redis.Image, (string)services[cluster.Split(':')[0]]["image"]);
        Assert.All([(string)services["silo"]["image"], (string)services["ftl"]["image"], manifests.Client.Image],
            image => Assert.Equal(manifests.Silo.Image, image));
    }

    private static bool Matches(IDictionary<string, string> selector, V1PodTemplateSpec pod) =>
        selector?.All(pod.Metadata.Labels.Contains) ?? true;

    private static SiloSettings Settings(string[] arguments, string cluster)
    {
        var command = new Command("silo");
        SiloFlags.All.ToList().ForEach(command.Add);
        var parsed = command.Parse([.. arguments, "--cluster", cluster]);
        Assert.Empty(parsed.Errors);
        return SiloFlags.Read(parsed);
    }
}
