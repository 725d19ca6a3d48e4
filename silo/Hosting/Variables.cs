namespace FtlOrleans.Silo;

/// <summary>The process's environment variables.</summary>
public static class Variables
{
    /// <summary>An environment variable, or null if it is not set or empty.</summary>
    public static string? Read(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
