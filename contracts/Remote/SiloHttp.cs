using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json;

namespace FtlOrleans.Contracts;

/// <summary>Sends requests to a silo, and repeats them over a short outage: every route may be asked twice.</summary>
internal sealed class SiloHttp : IDisposable
{
    /// <summary>An address that has never answered is probably wrong, so it is soon given up.</summary>
    private static readonly TimeSpan FirstContactLimit = TimeSpan.FromSeconds(2);

    /// <summary>An address that has answered gets the time that a restart takes.</summary>
    private static readonly TimeSpan OutageLimit = TimeSpan.FromSeconds(90);

    private static readonly TimeSpan WarnAfter = TimeSpan.FromSeconds(2);
    private static readonly Retry Retry = new(TimeSpan.FromMilliseconds(100), TimeSpan.FromSeconds(2));

    private readonly HttpClient http;
    private readonly HttpErrors errors;
    private readonly string address;
    private bool hasAnswered;

    public SiloHttp(Uri url, string? token)
    {
        if (!url.IsAbsoluteUri || url.Scheme is not ("http" or "https")
            || url.UserInfo + url.Query + url.Fragment != "")
        {
            throw new BadInputException("A silo's address is http(s)://HOST:PORT, with no user or query. "
                + $"Its token goes in {Wire.TokenVariable}.");
        }

        token = Wire.CleanToken(token);
        address = url.AbsoluteUri.TrimEnd('/');
        errors = new HttpErrors(address, hasToken: token is not null);
        var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseCookies = false,
            UseProxy = !url.IsLoopback,
            AutomaticDecompression = DecompressionMethods.All,
            ConnectTimeout = TimeSpan.FromSeconds(10),
            PooledConnectionLifetime = TimeSpan.FromMinutes(5),
        };
        http = new HttpClient(handler) { BaseAddress = new Uri(address + "/"), Timeout = Timeout.InfiniteTimeSpan };
        http.DefaultRequestHeaders.Authorization = token is null ? null : new("Bearer", token);
    }

    /// <summary>Receives one warning for each request that an outage holds up for more than a moment.</summary>
    public Action<string>? Warn { get; set; }

    /// <summary>Sends a request and hands its successful answer to <paramref name="read"/>.</summary>
    public Task<T> SendAsync<T>(
        SiloRequest request, Func<HttpContent, CancellationToken, Task<T>> read, CancellationToken cancellation)
    {
        Stopwatch? outage = null;
        bool hasWarned = false;
        return Retry.RunAsync(
            () => AttemptAsync(request, read, isRepeat: outage is not null, cancellation), ShouldRetry, cancellation);

        bool ShouldRetry(Exception error)
        {
            if (error is not TransientException transient)
            {
                return false;
            }

            outage ??= Stopwatch.StartNew();
            if (!hasAnswered)
            {
                bool givesUp = transient.TimedOut || outage.Elapsed > FirstContactLimit;
                return givesUp ? throw transient.Failure : true;
            }

            if (outage.Elapsed > OutageLimit)
            {
                throw transient.Failure;
            }

            if (!hasWarned && outage.Elapsed > WarnAfter)
            {
                hasWarned = true;
                Warn?.Invoke($"{address} cannot answer now. Trying again for up to {OutageLimit.TotalSeconds} s. "
                    + transient.Failure.Message);
            }

            return true;
        }
    }

    /// <summary>Sends a request and converts its whole answer.</summary>
    public Task<T> SendAsync<T>(SiloRequest request, Func<byte[], T> convert, CancellationToken cancellation)
    {
        return SendAsync(request, ReadAsync, cancellation);

        async Task<T> ReadAsync(HttpContent content, CancellationToken deadline)
        {
            await content.LoadIntoBufferAsync(Wire.LargestRuns, deadline).ConfigureAwait(false);
            return convert(await content.ReadAsByteArrayAsync(deadline).ConfigureAwait(false));
        }
    }

    public void Dispose() => http.Dispose();

    private static HttpRequestMessage ToMessage(SiloRequest request) => new(request.Method, request.Path)
    {
        Content = request switch
        {
            { Bytes: { } bytes } => new ByteArrayContent(bytes),
            { Body: { } text } => new StringContent(text, Encoding.UTF8, request.BodyType),
            _ => null,
        },
    };

    private async Task<T> AttemptAsync<T>(
        SiloRequest request,
        Func<HttpContent, CancellationToken, Task<T>> read,
        bool isRepeat,
        CancellationToken cancellation)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        deadline.CancelAfter(request.Deadline);
        try
        {
            using var message = ToMessage(request);
            using var response = await http.SendAsync(message, HttpCompletionOption.ResponseHeadersRead, deadline.Token)
                .ConfigureAwait(false);
            bool fromSilo = response.Headers.Contains(Wire.VersionHeader);
            hasAnswered |= fromSilo;

            // An earlier attempt may have deleted the sweep and lost its answer.
            bool deletedBefore = isRepeat && request.Method == HttpMethod.Delete
                && response.StatusCode == HttpStatusCode.NotFound;
            if (fromSilo && (response.IsSuccessStatusCode || deletedBefore))
            {
                return await read(response.Content, deadline.Token).ConfigureAwait(false);
            }

            var refusal = await errors.ForAnswerAsync(response, fromSilo, deadline.Token).ConfigureAwait(false);
            if (HttpErrors.IsTransient(response.StatusCode) && refusal is InfrastructureException failure)
            {
                throw new TransientException(failure, deadline.IsCancellationRequested);
            }

            throw refusal;
        }
        catch (HttpRequestException error) when (HttpErrors.IsPermanent(error))
        {
            throw errors.ForNoAnswer(error);
        }
        catch (Exception error) when (error is HttpRequestException or OperationCanceledException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw new TransientException(errors.ForNoAnswer(error), deadline.IsCancellationRequested);
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw errors.ForUnreadableAnswer(error);
        }
    }

    /// <summary>An attempt has failed in a way that may pass. It holds what the caller gets if it does not.</summary>
    private sealed class TransientException(InfrastructureException failure, bool timedOut) : Exception
    {
        public InfrastructureException Failure => failure;

        public bool TimedOut => timedOut;
    }
}
