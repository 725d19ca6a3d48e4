using System.Net;
using System.Net.Sockets;

namespace FtlOrleans.Tests;

/// <summary>Passes one loopback port on to another, as a link that may be slow, stall or lose an answer.</summary>
internal sealed class Relay : IDisposable
{
    private const int PacketBytes = 64 << 10;

    private readonly TcpListener listener;
    private long bytesSent;
    private bool hasLostAnswer;

    /// <param name="to">The server's port.</param>
    /// <param name="from">Its own, or 0 for a free one.</param>
    public Relay(int to, int from = 0)
    {
        listener = new TcpListener(IPAddress.Loopback, from);
        listener.Start();
        _ = AcceptAsync(to);
    }

    public string Address => $"{listener.LocalEndpoint}";

    /// <summary>What its callers have sent so far.</summary>
    public long BytesSent => Interlocked.Read(ref bytesSent);

    /// <summary>Toward the server, on each connection.</summary>
    public double BytesPerSecond { get; set; } = double.PositiveInfinity;

    /// <summary>Answers are held back until this has ended.</summary>
    public Task Stall { get; set; } = Task.CompletedTask;

    /// <summary>The first request with this text arrives, but its connection breaks before the answer.</summary>
    public byte[] LosesAnswerTo { get; set; }

    public bool HasLostAnswer => hasLostAnswer;

    public void Dispose() => listener.Dispose();

    private async Task AcceptAsync(int port)
    {
        while (true)
        {
            _ = ServeAsync(await listener.AcceptTcpClientAsync(), port);
        }
    }

    private async Task ServeAsync(TcpClient accepted, int port)
    {
        using var caller = accepted;
        using var server = new TcpClient();
        await server.ConnectAsync(IPAddress.Loopback, port);
        bool isDoomed = false;
        await Task.WhenAny(
            PassOnAsync(caller, server, async request =>
            {
                Interlocked.Add(ref bytesSent, request.Length);
                if (LosesAnswerTo is { } text && request.Span.IndexOf(text) >= 0)
                {
                    isDoomed |= !Interlocked.Exchange(ref hasLostAnswer, true);
                }

                await Task.Delay(TimeSpan.FromSeconds(request.Length / BytesPerSecond));
            }),
            PassOnAsync(server, caller, _ => isDoomed ? throw new IOException("The answer is lost.") : Stall));
    }

    private static async Task PassOnAsync(TcpClient from, TcpClient to, Func<Memory<byte>, Task> onTheWay)
    {
        byte[] packet = new byte[PacketBytes];
        while (await from.GetStream().ReadAsync(packet) is > 0 and int length)
        {
            await onTheWay(packet.AsMemory(0, length));
            await to.GetStream().WriteAsync(packet.AsMemory(0, length));
        }
    }
}
