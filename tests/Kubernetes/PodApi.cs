using System.Collections.Concurrent;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using k8s;
using k8s.Models;

namespace FtlOrleans.Tests;

/// <summary>
/// Stands in for Kubernetes' API server on loopback. It lists pods, and notes which verbs were used on them.
/// </summary>
internal sealed class PodApi : IAsyncDisposable
{
    private const string Route = "/api/v1/namespaces/default/pods";

    private readonly WebApplication server;

    public PodApi()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        server = builder.Build();
        server.Run(AnswerAsync);
    }

    public ConcurrentDictionary<string, IDictionary<string, string>> Pods { get; } = [];

    public ConcurrentBag<string> Verbs { get; } = [];

    /// <summary>The verbs that the Role lacks.</summary>
    public string[] Forbidden { get; init; } = [];

    /// <summary>Starts the server, and returns the text of a kubeconfig that leads to it.</summary>
    public async Task<string> StartAsync()
    {
        await server.StartAsync(Wait.Token);
        return $$$"""
            current-context: test
            contexts: [{name: test, context: {cluster: test}}]
            clusters: [{name: test, cluster: {server: "{{{server.Urls.Single()}}}"}}]
            """;
    }

    public ValueTask DisposeAsync() => server.DisposeAsync();

    private static string VerbOf(HttpRequest request, string path) => request.Method switch
    {
        "GET" when path == Route => request.Query["watch"] == "true" ? "watch" : "list",
        "GET" when path.StartsWith(Route, StringComparison.Ordinal) => "get",
        "PATCH" when path.StartsWith(Route, StringComparison.Ordinal) => "patch",
        _ => $"{request.Method} {path}",
    };

    /// <summary>A watch begins with the pods that exist, and stays open.</summary>
    private static async Task WatchAsync(HttpContext http, V1Pod[] pods)
    {
        foreach (var pod in pods)
        {
            string added = $$"""{"type": "ADDED", "object": {{KubernetesJson.Serialize(pod)}} }""";
            await http.Response.WriteAsync(added + "\n");
        }

        await Task.Delay(Timeout.Infinite, http.RequestAborted);
    }

    private Task AnswerAsync(HttpContext http)
    {
        string path = http.Request.Path.Value.TrimEnd('/');
        string verb = VerbOf(http.Request, path);
        Verbs.Add(verb);
        V1Pod[] pods = [.. Pods.Select(pod => new V1Pod { Metadata = new() { Name = pod.Key, Labels = pod.Value } })];
        bool isUnknownPod = verb == "get" && !pods.Any(pod => path == $"{Route}/{pod.Name()}");
        if (Forbidden.Contains(verb) || isUnknownPod)
        {
            http.Response.StatusCode =
                Forbidden.Contains(verb) ? StatusCodes.Status403Forbidden : StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        return verb switch
        {
            "get" or "patch" => http.Response.WriteAsync(
                KubernetesJson.Serialize(pods.Single(pod => path == $"{Route}/{pod.Name()}"))),
            "list" => http.Response.WriteAsync(KubernetesJson.Serialize(new V1PodList { Items = pods })),
            "watch" => WatchAsync(http, pods),
            _ => Task.CompletedTask,
        };
    }
}
