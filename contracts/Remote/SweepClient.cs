using System.Text.Json;

namespace FtlOrleans.Contracts;

/// <summary>
/// Runs sweeps on a silo through its HTTP API. It is safe to share between threads, and repeats a request over a short
/// outage. Wherever an id is taken, a unique prefix will do.
/// </summary>
/// <remarks>
/// Every method throws <see cref="BadInputException"/> for a refused spec or token and for an unknown id or file,
/// and <see cref="InfrastructureException"/> when the silo cannot be reached or cannot do what was asked.
/// </remarks>
public sealed class SweepClient : IDisposable
{
    private const int LongestSegment = 64;
    private const int MostCharactersQuoted = 40;

    private static readonly TimeSpan PollEvery = TimeSpan.FromMilliseconds(500);

    /// <summary>Prepares a client. Nothing is sent until a method is called.</summary>
    /// <param name="address">The silo's address, such as <c>http://127.0.0.1:8080</c>.</param>
    /// <param name="token">The silo's <c>FTL_TOKEN</c>, if it has one.</param>
    public SweepClient(Uri address, string? token = null)
    {
        ArgumentNullException.ThrowIfNull(address);
        Http = new(address, token);
    }

    internal SiloHttp Http { get; }

    /// <summary>
    /// Starts a sweep and returns at once. The same spec is the same sweep: it is joined if running,
    /// else started again.
    /// </summary>
    /// <param name="spec">The sweep.</param>
    /// <param name="cancellationToken">Stops the waiting, not the sweep.</param>
    public Task<SweepStatus> SubmitAsync(SweepSpec spec, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(spec);
        return SubmitAsync(spec.ToJson(), cancellationToken);
    }

    /// <summary>Every sweep, the newest first.</summary>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public async Task<IReadOnlyList<SweepStatus>> ListAsync(CancellationToken cancellationToken = default)
    {
        var request = new SiloRequest(HttpMethod.Get, Wire.Sweeps);
        return await Http.SendAsync(request, Read<SweepStatus[]>, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>A sweep's progress.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public Task<SweepStatus> StatusAsync(string id, CancellationToken cancellationToken = default) =>
        Http.SendAsync(new(HttpMethod.Get, PathOf(id)), Read<SweepStatus>, cancellationToken);

    /// <summary>Waits until a sweep is done, failed or cancelled, and returns it as it ended.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="progress">Receives its status about twice a second.</param>
    /// <param name="cancellationToken">Stops the waiting, not the sweep.</param>
    public async Task<SweepStatus> WaitAsync(
        string id, IProgress<SweepStatus>? progress = null, CancellationToken cancellationToken = default)
    {
        while (true)
        {
            var status = await StatusAsync(id, cancellationToken).ConfigureAwait(false);
            progress?.Report(status);
            if (status.State != SweepState.Running)
            {
                return status;
            }

            id = status.Id;
            await Task.Delay(PollEvery, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Writes one result file, from the runs that are finished so far.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="file">A name that <c>ftl results</c> writes, such as <c>summary.csv</c>.</param>
    /// <param name="destination">Receives the bytes, and is left open. After an error it may hold a part.</param>
    /// <param name="cancellationToken">Stops the download, which has no time limit of its own.</param>
    public Task DownloadAsync(string id, string file, Stream destination, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(destination);
        string path = $"{PathOf(id)}/results/{Segment(file, "a result file")}";
        var request = new SiloRequest(HttpMethod.Get, path) { Deadline = Timeout.InfiniteTimeSpan };
        return Http.SendAsync(request, CopyAsync, cancellationToken);

        async Task<bool> CopyAsync(HttpContent content, CancellationToken cancellation)
        {
            try
            {
                await content.CopyToAsync(destination, cancellation).ConfigureAwait(false);
                return true;
            }
            catch (HttpRequestException error)
            {
                // Part of it is written, so it cannot be repeated here.
                throw new InfrastructureException(
                    $"The download of {file} broke off: {error.GetBaseException().Message} Start it again.", error);
            }
        }
    }

    /// <summary>Stops a sweep and keeps its finished runs. One that has ended stays as it is.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="cancellationToken">Stops the waiting.</param>
    public Task<SweepStatus> CancelAsync(string id, CancellationToken cancellationToken = default) =>
        Http.SendAsync(new(HttpMethod.Post, $"{PathOf(id)}/cancel"), Read<SweepStatus>, cancellationToken);

    /// <summary>Stops and removes a sweep, with the runs that no other sweep uses.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="cancellationToken">Stops the waiting, not the removal.</param>
    public Task DeleteAsync(string id, CancellationToken cancellationToken = default) =>
        Http.SendAsync(new(HttpMethod.Delete, PathOf(id)), _ => true, cancellationToken);

    /// <summary>Closes the connections. Sweeps go on.</summary>
    public void Dispose() => Http.Dispose();

    internal static string PathOf(string id) => $"{Wire.Sweeps}/{Segment(id, "a sweep's id")}";

    internal Task<SweepStatus> SubmitAsync(string json, CancellationToken cancellation) =>
        Http.SendAsync(new(HttpMethod.Post, Wire.Sweeps, json, "application/json"), Read<SweepStatus>, cancellation);

    private static T Read<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, SweepJson.Default.Options) ?? throw new JsonException();

    /// <summary>Checks one part of a path. Text such as <c>..</c> would name another route, even escaped.</summary>
    private static string Segment(string? text, string what)
    {
        if (text is { Length: > 0 and <= LongestSegment } && text[0] != '.' && text.All(IsSafeInPath))
        {
            return text;
        }

        string? quoted = text is { Length: > MostCharactersQuoted } ? text[..MostCharactersQuoted] + "…" : text;
        throw new BadInputException($"'{quoted}' is not {what}.");
    }

    private static bool IsSafeInPath(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '.' or '-' or '_';
}
