using System.Net;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>Where a silo keeps its records, where it listens and how it computes.</summary>
public sealed record SiloSettings
{
    /// <summary>The folder of the embedded store, which is used when there is no <see cref="Cluster"/>.</summary>
    public string Data { get; init; } = ".ftl";

    /// <summary>The connection string of a cluster's store. It may hold a password, so is never printed.</summary>
    public string? Cluster { get; init; }

    public IPAddress Address { get; init; } = IPAddress.Loopback;

    /// <summary>For other silos; 0 takes a free port.</summary>
    public int Port { get; init; } = 11111;

    /// <summary>For Orleans clients; 0 takes a free port.</summary>
    public int GatewayPort { get; init; } = 30000;

    /// <summary>The URL to serve the pages and the API on, if any.</summary>
    public string? Http { get; init; }

    /// <summary>What the pages and the API ask for, and a client sends to a silo's URL. Never printed.</summary>
    public string? Token { get; init; }

    /// <summary>Whether to ask Kubernetes which silos' pods are gone.</summary>
    public bool Kubernetes { get; init; }

    /// <summary>Ends the process at once, for a silo that its cluster has given up. It has said why by then.</summary>
    public Action EndProcess { get; init; } = () => Environment.FailFast("The silo has left its cluster.");

    public EngineOptions Engine { get; init; } = new();

    /// <summary>The least level of Orleans' own log lines that reaches standard error.</summary>
    public LogLevel LogLevel { get; init; } = LogLevel.None;
}
