using FtlOrleans.Input;

namespace FtlOrleans.Silo;

/// <summary>Writes log entries to standard error, one line each, with nothing that could steer a terminal.</summary>
public sealed class StandardErrorLog(string category = "") : ILoggerProvider, ILogger
{
    public ILogger CreateLogger(string categoryName) => new StandardErrorLog(categoryName);

    public IDisposable? BeginScope<TState>(TState state)
        where TState : notnull => null;

    public bool IsEnabled(LogLevel logLevel) => true;

    public void Log<TState>(LogLevel logLevel, EventId eventId, TState state,
        Exception? exception, Func<TState, Exception?, string> formatter)
    {
        string level = logLevel.ToString().ToLowerInvariant();
        string source = category.StartsWith(nameof(FtlOrleans), StringComparison.Ordinal) ? "" : $"{category}: ";
        string cause = exception is null ? "" : $" ({exception.GetType().Name}: {exception.Message})";
        string line = $"{DateTime.UtcNow:s}Z {level}: {source}{formatter(state, exception)}{cause}";
        Console.Error.WriteLine(UserText.Printable(line.ReplaceLineEndings(" ")));
    }

    public void Dispose()
    {
    }
}
