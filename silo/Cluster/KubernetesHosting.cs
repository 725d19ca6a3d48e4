using FtlOrleans.Contracts;
using FtlOrleans.Input;
using Orleans.Hosting.Kubernetes;
using k8s;

namespace FtlOrleans.Silo;

/// <summary>Makes a silo whose pod is gone count as lost at once, without waiting for probes to fail.</summary>
internal static class KubernetesHosting
{
    public static void Configure(ISiloBuilder silo)
    {
        Require(KubernetesHostingOptions.PodNameEnvironmentVariable);
        Require(KubernetesHostingOptions.PodNamespaceEnvironmentVariable);
        silo.UseKubernetesHosting(builder => builder.Configure(options => options.GetClientConfiguration = FindApi));
        silo.AddStartupTask<KubernetesChecks>(JoinChecks.Stage);

        // Only the agent's own log says why it fails later.
        silo.ConfigureLogging(logging => logging.AddFilter(typeof(KubernetesClusterAgent).FullName, LogLevel.Error));
    }

    private static void Require(string variable)
    {
        if (Variables.Read(variable) is null)
        {
            throw new BadInputException(
                $"--kubernetes needs {variable} to be set. Use it in a pod like those of k8s/base, or leave it out.");
        }
    }

    private static KubernetesClientConfiguration FindApi()
    {
        if (Variables.Read("KUBECONFIG") is { } file)
        {
            return KubernetesClientConfiguration.BuildConfigFromConfigFile(HomeFolder.Expand(file));
        }

        if (KubernetesClientConfiguration.IsInCluster())
        {
            return KubernetesClientConfiguration.InClusterConfig();
        }

        throw new BadInputException(
            "--kubernetes needs the token of the pod's service account. Mount it, or leave the flag out.");
    }
}
