namespace FtlOrleans.Contracts;

/// <summary>One request to a silo, by its path below the silo's address.</summary>
internal sealed record SiloRequest(HttpMethod Method, string Path, string? Body = null, string BodyType = "text/plain")
{
    /// <summary>A body that is no text.</summary>
    public byte[]? Bytes { get; init; }

    /// <summary>How long one attempt may take. A change may take the silo a minute.</summary>
    public TimeSpan Deadline { get; init; } = TimeSpan.FromSeconds(Method == HttpMethod.Get ? 20 : 75);
}
