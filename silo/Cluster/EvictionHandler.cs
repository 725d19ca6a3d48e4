using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// Ends a silo that no longer belongs to the cluster, with one line where Orleans would abort the process.
/// It does not drain: its runs have new owners, whom a late checkpoint would only interrupt.
/// </summary>
internal sealed partial class EvictionHandler(
    Action endProcess,
    ILocalSiloDetails localSilo,
    IHostApplicationLifetime lifetime,
    UnreachableHosts hosts,
    ILogger<EvictionHandler> log) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null)
    {
        string? unreached = hosts.Own.Unreached;
        if (exception is not null)
        {
            Exit($"{context} failed: {exception.Message}");
        }
        else if (lifetime.ApplicationStarted.IsCancellationRequested)
        {
            string circumstance = unreached is null ? "as lost" : $"while it could not reach {unreached}";
            Exit($"the cluster has evicted it {circumstance}");
        }
        else
        {
            LogNeverJoined(unreached ?? "the other silos", $"{localSilo.SiloAddress.Endpoint}");
            endProcess();
        }
    }

    public void Exit(string cause)
    {
        LogExit(cause);
        endProcess();
    }

    [LoggerMessage(LogLevel.Critical, "This silo stops: {Cause}. Start it again to rejoin.")]
    private partial void LogExit(string cause);

    [LoggerMessage(LogLevel.Critical, "This silo could not join: there is no link between it, at {Self}, and {Silos}. "
        + "Check each silo's --address, and that its --port is open to the others.")]
    private partial void LogNeverJoined(string silos, string self);
}
