using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;

namespace FtlOrleans.Contracts;

/// <summary>Sends requests to a silo, and repeats them over a short outage: every route may be asked twice.</summary>
internal sealed class SiloHttp : IDisposable
{
    /// <summary>An address that has never answered is probably wrong. One that has gets the time that a restart takes.</summary>
    private static readonly TimeSpan FirstPatience = TimeSpan.FromSeconds(2), Patience = TimeSpan.FromSeconds(90);

    private readonly HttpClient http;
    private readonly Refusals refusals;
    private bool hasAnswered;

    public SiloHttp(Uri address, string? token)
    {
        if (!address.IsAbsoluteUri || address.Scheme is not ("http" or "https")
            || address.UserInfo + address.Query + address.Fragment != "")
        {
            throw new BadInputException(
                $"A silo's address is http(s)://HOST:PORT, with no user or query. Its token goes in {Wire.TokenVariable}.");
        }

        token = Wire.CleanToken(token);
        refusals = new(address.AbsoluteUri.TrimEnd('/'), token is not null);
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !address.IsLoopback,
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        http = new(handler) { BaseAddress = new(refusals.Address + "/"), Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    /// <summary>Told once for each request that an outage holds up for more than a moment.</summary>
    public Action<string>? Waiting { get; set; }

    /// <summary>Sends a request and hands its successful answer to <paramref name="read"/>.</summary>
    public async Task<T> SendAsync<T>(Call call, Func<HttpContent, CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        Stopwatch? outage = null;
        bool told = false;
        for (int pause = 100; ; pause = Math.Min(2 * pause, 2000))
        {
            InfrastructureException trouble;
            using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
            deadline.CancelAfter(call.Deadline);
            try
            {
                using var request = new HttpRequestMessage(call.Method, call.Path);
                request.Content = call.Body is null ? null : new StringContent(call.Body, Encoding.UTF8, call.BodyType);
                using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, deadline.Token)
                    .ConfigureAwait(false);
                bool fromSilo = response.Headers.Contains(Wire.VersionHeader);
                hasAnswered |= fromSilo;
                bool deletedBefore = outage is not null && call.Method == HttpMethod.Delete
                    && response.StatusCode == HttpStatusCode.NotFound;
                if (fromSilo && (response.IsSuccessStatusCode || deletedBefore))
                {
                    return await read(response.Content, deadline.Token).ConfigureAwait(false);
                }

                var refusal = await refusals.OfAsync(response, fromSilo, deadline.Token).ConfigureAwait(false);
                trouble = (int)response.StatusCode is 429 or (>= 502 and <= 504) && refusal is InfrastructureException passing
                    ? passing : throw refusal;
            }
            catch (HttpRequestException error) when (Refusals.IsLasting(error))
            {
                throw refusals.Of(error);
            }
            catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
            {
                cancellation.ThrowIfCancellationRequested();
                trouble = refusals.Of(error);
            }
            catch (Exception error) when (error is JsonException or InvalidDataException)
            {
                throw refusals.Unreadable(error);
            }

            if ((outage ??= Stopwatch.StartNew()).Elapsed > (hasAnswered ? Patience : FirstPatience)
                || (!hasAnswered && deadline.IsCancellationRequested))
            {
                throw trouble;
            }

            if (hasAnswered && !told && outage.Elapsed > FirstPatience)
            {
                told = true;
                Waiting?.Invoke($"{refusals.Address} cannot answer now. Trying again for up to {Patience.TotalSeconds} s.");
            }

            await Task.Delay(pause, cancellation).ConfigureAwait(false);
        }
    }

    /// <summary>Sends a request and converts its whole answer, which may not be larger than the largest stored run.</summary>
    public Task<T> SendAsync<T>(Call call, Func<byte[], T> convert, CancellationToken cancellation) => SendAsync(
        call,
        async (content, deadline) =>
        {
            await content.LoadIntoBufferAsync(256 << 20, deadline).ConfigureAwait(false);
            return convert(await content.ReadAsByteArrayAsync(deadline).ConfigureAwait(false));
        },
        cancellation);

    public void Dispose() => http.Dispose();

    /// <summary>One request, by its path below the silo's address.</summary>
    internal sealed record Call(HttpMethod Method, string Path, string? Body = null, string BodyType = "text/plain")
    {
        /// <summary>For one attempt. A change may take the silo a minute.</summary>
        public TimeSpan Deadline { get; init; } = TimeSpan.FromSeconds(Method == HttpMethod.Get ? 20 : 75);
    }
}
