namespace FtlOrleans.Silo;

/// <summary>
/// Ends a silo that no longer belongs to the cluster, with one line where Orleans would abort the process.
/// It does not drain: its runs have new owners, whom a late checkpoint would only interrupt.
/// </summary>
internal sealed partial class EvictionHandler(Action endProcess, ILogger<EvictionHandler> log) : IFatalErrorHandler
{
    public bool IsUnexpected(Exception exception) => true;

    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        Exit(exception is null ? "the cluster has evicted it as lost" : $"{context} failed: {exception.Message}");

    public void Exit(string cause)
    {
        LogExit(cause);
        endProcess();
    }

    [LoggerMessage(LogLevel.Critical, "This silo stops: {Cause}. Start it again to rejoin.")]
    private partial void LogExit(string cause);
}
