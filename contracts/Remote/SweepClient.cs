using System.Diagnostics;
using System.Text.Json;
using FtlOrleans.Specs;

namespace FtlOrleans.Contracts;

/// <summary>
/// Runs sweeps on a silo through its HTTP API. It is safe to share between threads, and repeats a request over a short
/// outage. Wherever an id is taken, the sweep's name or the start of its id will do, if it could mean no other.
/// </summary>
/// <remarks>
/// Every method throws <see cref="BadInputException"/> for a refused spec or token and for an unknown or
/// ambiguous sweep or file, and <see cref="InfrastructureException"/> when the silo cannot be reached or cannot do
/// what was asked.
/// </remarks>
public sealed class SweepClient : IDisposable
{
    private const int LongestSegment = 64;
    private const int WaiterDigits = 16;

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
        return SubmitAsync(spec.ToJson(), waiter: null, cancellationToken);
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
    public async Task<SweepStatus> StatusAsync(string id, CancellationToken cancellationToken = default)
    {
        var request = new SiloRequest(HttpMethod.Get, await PathOfAsync(id, cancellationToken).ConfigureAwait(false));
        return await Http.SendAsync(request, Read<SweepStatus>, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>
    /// Waits until a sweep is done, failed or cancelled, and returns it as it ended. Meanwhile Ctrl-C in the terminal
    /// that started it does not cancel it.
    /// </summary>
    /// <param name="id">The sweep.</param>
    /// <param name="progress">Receives its status about twice a second.</param>
    /// <param name="cancellationToken">Stops the waiting, not the sweep.</param>
    public async Task<SweepStatus> WaitAsync(
        string id, IProgress<SweepStatus>? progress = null, CancellationToken cancellationToken = default)
    {
        string waiter = Random.Shared.GetHexString(WaiterDigits, lowercase: true);
        var sinceHeard = new Stopwatch();
        while (true)
        {
            var status = await StatusAsync(id, cancellationToken).ConfigureAwait(false);
            progress?.Report(status);
            if (status.State != SweepState.Running)
            {
                return status;
            }

            id = status.Id;
            if (!sinceHeard.IsRunning || sinceHeard.Elapsed > Wire.KeepWaitingEvery)
            {
                sinceHeard.Restart();
                await KeepWaitingAsync(id, waiter, cancellationToken).ConfigureAwait(false);
            }

            await Task.Delay(PollEvery, cancellationToken).ConfigureAwait(false);
        }
    }

    /// <summary>Writes one result file, from the runs that are finished so far.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="file">A name that <c>ftl results</c> writes, such as <c>summary.csv</c>.</param>
    /// <param name="destination">Receives the bytes, and is left open. After an error it may hold a part.</param>
    /// <param name="cancellationToken">Stops the download, which has no time limit of its own.</param>
    public async Task DownloadAsync(
        string id, string file, Stream destination, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(destination);
        if (!IsPlainSegment(file))
        {
            throw new BadInputException($"{SweepLookup.Quoted(file)} is not a result file.");
        }

        string sweep = await PathOfAsync(id, cancellationToken).ConfigureAwait(false);
        var request = new SiloRequest(HttpMethod.Get, $"{sweep}/results/{file}")
        {
            Deadline = Timeout.InfiniteTimeSpan,
        };
        await Http.SendAsync(request, CopyAsync, cancellationToken).ConfigureAwait(false);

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
    public async Task<SweepStatus> CancelAsync(string id, CancellationToken cancellationToken = default)
    {
        string sweep = await PathOfAsync(id, cancellationToken).ConfigureAwait(false);
        var request = new SiloRequest(HttpMethod.Post, $"{sweep}/cancel");
        return await Http.SendAsync(request, Read<SweepStatus>, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Stops and removes a sweep, with the runs that no other sweep uses.</summary>
    /// <param name="id">The sweep.</param>
    /// <param name="cancellationToken">Stops the waiting, not the removal.</param>
    public async Task DeleteAsync(string id, CancellationToken cancellationToken = default)
    {
        string sweep = await PathOfAsync(id, cancellationToken).ConfigureAwait(false);
        await Http.SendAsync(new(HttpMethod.Delete, sweep), _ => true, cancellationToken).ConfigureAwait(false);
    }

    /// <summary>Closes the connections. Sweeps go on.</summary>
    public void Dispose() => Http.Dispose();

    /// <param name="json">The spec.</param>
    /// <param name="waiter">The command that will wait for the sweep, if one will.</param>
    /// <param name="cancellation">Stops the waiting, not the sweep.</param>
    internal Task<SweepStatus> SubmitAsync(string json, string? waiter, CancellationToken cancellation)
    {
        string path = waiter is null ? Wire.Sweeps : $"{Wire.Sweeps}?{Wire.WaiterParameter}={waiter}";
        return Http.SendAsync(new(HttpMethod.Post, path, json, "application/json"), Read<SweepStatus>, cancellation);
    }

    internal async Task KeepWaitingAsync(string id, string waiter, CancellationToken cancellation)
    {
        try
        {
            var request = new SiloRequest(HttpMethod.Post, Wire.WaiterPath(id, waiter));
            await Http.SendAsync(request, _ => true, cancellation).ConfigureAwait(false);
        }
        catch (Exception error) when (error is BadInputException or InfrastructureException)
        {
            // An older silo lacks the route. Any other trouble shows in the next request for the status.
        }
    }

    private static T Read<T>(byte[] json) =>
        JsonSerializer.Deserialize<T>(json, SweepJson.Default.Options) ?? throw new JsonException();

    /// <summary>Whether text can be one part of a path. Even escaped, <c>..</c> would name another route.</summary>
    private static bool IsPlainSegment(string? text) =>
        text is { Length: > 0 and <= LongestSegment } && text[0] != '.' && text.All(IsSafeInPath);

    private static bool IsSafeInPath(char character) =>
        char.IsAsciiLetterOrDigit(character) || character is '.' or '-' or '_';

    /// <summary>A name that cannot stand in a path is looked up here, and never sent.</summary>
    private async Task<string> PathOfAsync(string? idOrName, CancellationToken cancellation)
    {
        if (string.IsNullOrEmpty(idOrName))
        {
            throw SweepLookup.NoSuchSweep("");
        }

        if (IsPlainSegment(idOrName))
        {
            return $"{Wire.Sweeps}/{idOrName}";
        }

        var sweeps = await ListAsync(cancellation).ConfigureAwait(false);
        SweepLabel[] labels = [.. sweeps.Select(sweep => new SweepLabel(sweep.Id, sweep.Name, sweep.Submitted))];
        return $"{Wire.Sweeps}/{SweepLookup.Find(idOrName, labels)}";
    }
}
