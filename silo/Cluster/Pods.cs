using FtlOrleans.Contracts;
using k8s;
using Orleans.Hosting.Kubernetes;

namespace FtlOrleans.Silo;

/// <summary>Orleans' Kubernetes hosting: a silo whose pod is gone counts as lost at once, without waiting for probes to fail.</summary>
internal static class Pods
{
    public static void Configure(ISiloBuilder silo)
    {
        string[] needed = [KubernetesHostingOptions.PodNameEnvironmentVariable, KubernetesHostingOptions.PodNamespaceEnvironmentVariable];
        if (Array.Find(needed, name => Variables.Read(name) is null) is { } missing)
        {
            throw new BadInputException(
                $"--kubernetes needs {missing} to be set. Use it in a pod like those of k8s/base, or leave it out.");
        }

        silo.UseKubernetesHosting(builder => builder.Configure(options => options.GetClientConfiguration = () =>
            Variables.Read("KUBECONFIG") is { } file ? KubernetesClientConfiguration.BuildConfigFromConfigFile(file)
            : KubernetesClientConfiguration.IsInCluster() ? KubernetesClientConfiguration.InClusterConfig()
            : throw new BadInputException("--kubernetes needs the token of the pod's service account. Mount it, or leave the flag out.")));

        // Without the Role, the agent tries again for ever, and only its own log says why.
        silo.ConfigureLogging(logging => logging.AddFilter(typeof(KubernetesClusterAgent).FullName, LogLevel.Error));
    }
}
