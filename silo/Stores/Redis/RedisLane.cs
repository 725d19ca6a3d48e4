using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using System.Threading.RateLimiting;
using FtlOrleans.Contracts;
using StackExchange.Redis;

namespace FtlOrleans.Silo;

/// <summary>
/// One connection to Redis with a bound on its bytes in flight. A command is sent until Redis takes it, but never while
/// an earlier copy is on its way: it has no timeout, which would not call it back. A connection that stays silent for
/// too long is cut instead, and that discards what it still holds.
/// </summary>
/// <param name="closing">Gives up the commands that wait.</param>
internal sealed class RedisLane(CancellationToken closing) : IDisposable
{
    /// <summary>One chunk of a checkpoint, and small records beside it. A larger record travels alone.</summary>
    private const int MostKibibytesInFlight = 3 << 10;

    /// <summary>From this size on, silence may only mean that the link is slow.</summary>
    private const long ManyBytes = 64 << 10;

    private static readonly TimeSpan TellAfter = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan TellOfSlownessAfter = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan CutAfter = TimeSpan.FromSeconds(10);
    private static readonly Retry Retry = new(TimeSpan.FromMilliseconds(100), TimeSpan.FromMilliseconds(800));

    private readonly ConcurrencyLimiter kibibytes =
        new(new() { PermitLimit = MostKibibytesInFlight, QueueLimit = int.MaxValue });

    private readonly ConcurrentDictionary<EndPoint, Socket> sockets = [];
    private readonly Lock gate = new();
    private IConnectionMultiplexer? connection;
    private int commandsInFlight;
    private long bytesInFlight;
    private long silentSince;

    /// <summary>How many commands have failed and are being tried again.</summary>
    private int failing;
    private string? lastFailure;

    /// <summary>The slowest link that is waited for. It halves whenever it was not enough.</summary>
    private double slowestBytesPerSecond = 50_000;

    /// <summary>What holds up its commands, in words that follow the server's name, or null if nothing does.</summary>
    public string? Trouble
    {
        get
        {
            lock (gate)
            {
                if (failing > 0)
                {
                    return lastFailure;
                }

                if (bytesInFlight < ManyBytes)
                {
                    return Silence > TellAfter ? RedisErrors.NoAnswer : null;
                }

                return Silence > TellOfSlownessAfter ? "is slow to reach, or does not answer" : null;
            }
        }
    }

    /// <summary>Whether the keys are spread over a Redis Cluster, where a script may not name several.</summary>
    public bool IsSharded { get; private set; }

    private TimeSpan Silence => commandsInFlight > 0 ? Stopwatch.GetElapsedTime(silentSince) : TimeSpan.Zero;

    public async Task OpenAsync(RedisConnector connector)
    {
        var opened = await connector.ConnectAsync(Configure);
        IsSharded = opened.GetServers().Any(server => server.ServerType == ServerType.Cluster);
        connection = opened;
    }

    /// <param name="bytes">At most how large the command and its answer are.</param>
    /// <param name="command">Safe to repeat after its answer was lost.</param>
    public async Task<T> SendAsync<T>(long bytes, Func<IDatabase, Task<T>> command)
    {
        bool hasFailed = false;
        try
        {
            return await Retry.RunAsync(() => AttemptAsync(bytes, command), ShouldRetry, closing).ConfigureAwait(false);
        }
        finally
        {
            if (hasFailed)
            {
                Interlocked.Decrement(ref failing);
            }
        }

        bool ShouldRetry(Exception error)
        {
            // Any error counts: a command whose connection broke fails with whatever its socket or pipe said.
            closing.ThrowIfCancellationRequested();
            lastFailure = RedisErrors.Describe(error);
            if (!hasFailed)
            {
                hasFailed = true;
                Interlocked.Increment(ref failing);
            }

            return true;
        }
    }

    /// <summary>Cuts the connection if Redis has been silent for longer than the bytes in flight explain.</summary>
    public void CutIfSilent()
    {
        lock (gate)
        {
            if (Silence <= CutAfter + TimeSpan.FromSeconds(bytesInFlight / slowestBytesPerSecond))
            {
                return;
            }

            silentSince = Stopwatch.GetTimestamp();
            if (bytesInFlight >= ManyBytes)
            {
                slowestBytesPerSecond /= 2;
            }
        }

        Cut();
    }

    /// <summary>Fails the commands in flight, which are then sent on a new connection.</summary>
    public void Cut()
    {
        foreach (var socket in sockets.Values)
        {
            // With no time to linger, what the system has not yet sent is dropped.
            socket.Close(timeout: 0);
        }
    }

    public void Dispose()
    {
        connection?.Close(allowCommandsToComplete: false);
        kibibytes.Dispose();
    }

    private void Configure(ConfigurationOptions options)
    {
        const int NeverInMilliseconds = 24 * 60 * 60 * 1000;
        options.AsyncTimeout = NeverInMilliseconds;
        options.SyncTimeout = NeverInMilliseconds;
        options.BacklogPolicy = BacklogPolicy.FailFast;

        // This also limits how long a greeting may go unanswered.
        options.KeepAlive = (int)CutAfter.TotalSeconds;
        options.BeforeSocketConnect = (server, type, socket) =>
        {
            if (type == ConnectionType.Interactive)
            {
                sockets[server] = socket;
            }
        };
    }

    private async Task<T> AttemptAsync<T>(long bytes, Func<IDatabase, Task<T>> command)
    {
        int share = (int)Math.Min(1 + (bytes >> 10), MostKibibytesInFlight);
        using var lease = await kibibytes.AcquireAsync(share, closing).ConfigureAwait(false);
        lock (gate)
        {
            if (commandsInFlight == 0)
            {
                silentSince = Stopwatch.GetTimestamp();
            }

            commandsInFlight++;
            bytesInFlight += bytes;
        }

        try
        {
            var redis = connection?.GetDatabase() ?? throw new RedisException("the silo is still starting");
            return await command(redis).WaitAsync(closing).ConfigureAwait(false);
        }
        finally
        {
            lock (gate)
            {
                silentSince = Stopwatch.GetTimestamp();
                commandsInFlight--;
                bytesInFlight -= bytes;
            }
        }
    }
}
