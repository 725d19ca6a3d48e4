using System.Net;
using FtlOrleans.Contracts;
using Microsoft.Extensions.Options;
using Orleans.Hosting.Kubernetes;
using k8s;
using k8s.Autorest;
using k8s.Models;

namespace FtlOrleans.Silo;

/// <summary>
/// Asks Kubernetes once for all that Orleans' agent will ask for. The agent repeats a forbidden request for ever, with
/// no pause.
/// </summary>
internal sealed partial class KubernetesChecks(
    IOptions<KubernetesHostingOptions> options, ILogger<KubernetesChecks> log) : IStartupTask
{
    private const string Cure = "Apply k8s/base/role.yaml there, and run the pod as its service account.";

    private static readonly TimeSpan AnswerLimit = TimeSpan.FromSeconds(5);

    private static readonly Dictionary<string, string> Labels = new()
    {
        [KubernetesHostingOptions.ServiceIdLabel] = ClusterIdentity.Name,
        [KubernetesHostingOptions.ClusterIdLabel] = ClusterIdentity.Name,
    };

    private static readonly string Selector = string.Join(',', Labels.Select(label => $"{label.Key}={label.Value}"));

    private static string Namespace => Variables.Read(KubernetesHostingOptions.PodNamespaceEnvironmentVariable)!;

    private static string Pod => Variables.Read(KubernetesHostingOptions.PodNameEnvironmentVariable)!;

    public async Task Execute(CancellationToken cancellationToken)
    {
        using var limit = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        limit.CancelAfter(AnswerLimit);
        using var client = new Kubernetes(options.Value.GetClientConfiguration());
        try
        {
            await CheckAsync(client.CoreV1, limit.Token);
        }
        catch (Exception error)
            when (error is HttpRequestException or HttpOperationException or OperationCanceledException)
        {
            cancellationToken.ThrowIfCancellationRequested();

            // This may pass, and the agent tries again with pauses.
            LogNoAnswer(client.BaseUri, error is OperationCanceledException ? "it does not answer" : error.Message);
        }
    }

    private static bool IsForbidden(HttpOperationException error) =>
        error.Response.StatusCode == HttpStatusCode.Forbidden;

    private async Task CheckAsync(ICoreV1Operations api, CancellationToken limit)
    {
        var pod = await RequireAsync("get", Cure, api.ReadNamespacedPodAsync(Pod, Namespace, cancellationToken: limit));
        await RequireAsync(
            "list", Cure, api.ListNamespacedPodAsync(Namespace, labelSelector: Selector, cancellationToken: limit));
        if (Labels.Any(label => pod.GetLabel(label.Key) != label.Value))
        {
            var patch = new V1Patch(new { metadata = new { labels = Labels } }, V1Patch.PatchType.MergePatch);
            await RequireAsync(
                "patch",
                $"It need not, if you give its pod the labels {Selector}.",
                api.PatchNamespacedPodAsync(patch, Pod, Namespace, cancellationToken: limit));
        }

        try
        {
            using var watch = await api.ListNamespacedPodWithHttpMessagesAsync(
                Namespace, labelSelector: Selector, watch: true, cancellationToken: limit);
        }
        catch (HttpOperationException error) when (IsForbidden(error))
        {
            LogNoWatch(Namespace, Cure);
        }
    }

    private static async Task<T> RequireAsync<T>(string verb, string cure, Task<T> request)
    {
        try
        {
            return await request;
        }
        catch (HttpOperationException error) when (IsForbidden(error))
        {
            throw new InfrastructureException(
                $"Kubernetes does not let this silo {verb} pods in the namespace {Namespace}: "
                + $"its Role lacks that. {cure}");
        }
        catch (HttpOperationException error) when (error.Response.StatusCode == HttpStatusCode.Unauthorized)
        {
            throw new InfrastructureException(
                "Kubernetes refuses this silo's token. Check the pod's service account, or KUBECONFIG.");
        }
        catch (HttpOperationException error) when (error.Response.StatusCode == HttpStatusCode.NotFound)
        {
            throw new InfrastructureException(
                $"Kubernetes has no pod {Pod} in the namespace {Namespace}. Check POD_NAME and POD_NAMESPACE.");
        }
    }

    [LoggerMessage(LogLevel.Warning, "The silo waits for Kubernetes at {Address}: {Cause}")]
    private partial void LogNoAnswer(Uri address, string cause);

    [LoggerMessage(
        LogLevel.Warning,
        "Kubernetes does not let this silo watch pods in the namespace {Namespace}, "
        + "so a lost one is found later. {Cure}")]
    private partial void LogNoWatch(string @namespace, string cure);
}
