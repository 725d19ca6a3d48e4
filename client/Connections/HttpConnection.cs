using System.Text;
using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary>A store behind a silo's URL. It fetches stored runs, so tables are written here as for any store.</summary>
internal sealed class HttpConnection : IConnection
{
    private readonly SweepClient client;

    public HttpConnection(string url, string? token)
    {
        if (!Uri.TryCreate(url, UriKind.Absolute, out var address))
        {
            throw new BadInputException(
                "--cluster is not a URL. Write it like https://ftl.example.org or http://127.0.0.1:8080.");
        }

        client = new SweepClient(address, token);
        client.Http.Warn = Terminal.Warn;
    }

    /// <summary>Whether the value of <c>--cluster</c> names a silo's URL, rather than a store.</summary>
    public static bool IsUrl(string cluster) =>
        cluster.StartsWith("http://", StringComparison.OrdinalIgnoreCase)
        || cluster.StartsWith("https://", StringComparison.OrdinalIgnoreCase);

    public Task<SweepStatus> Submit(string spec) => client.SubmitAsync(spec, waiter: null, CancellationToken.None);

    public Task<SweepStatus> SubmitFor(string spec, string waiter) =>
        client.SubmitAsync(spec, waiter, CancellationToken.None);

    public Task KeepWaiting(string id, string waiter) => client.KeepWaitingAsync(id, waiter, CancellationToken.None);

    public Task<SweepFate> StopWaiting(string id, string waiter, bool mayCancel)
    {
        var request = new SiloRequest(HttpMethod.Post, $"{Wire.WaiterPath(id, waiter)}/stop?cancel={mayCancel}");
        return client.Http.SendAsync(
            request, bytes => Enum.Parse<SweepFate>(Encoding.UTF8.GetString(bytes)), CancellationToken.None);
    }

    public Task Cancel(string id) => client.CancelAsync(id);

    public async Task<bool> Delete(string id)
    {
        await client.DeleteAsync(id);
        return true;
    }

    public Task Wake(string id) => PostAsync($"wake/{id}", [], _ => true);

    public async Task<SweepStatus[]> List() => [.. await client.ListAsync()];

    public Task<SweepStatus> Find(string idOrName) => client.StatusAsync(idOrName);

    public Task<string> Spec(string id)
    {
        var request = new SiloRequest(HttpMethod.Get, $"{Wire.Sweeps}/{id}/spec");
        return client.Http.SendAsync(request, Encoding.UTF8.GetString, CancellationToken.None);
    }

    public Task<byte[]?[]> Runs(string[] keys) => PostAsync("runs", keys, bytes => UnpackRuns(bytes, keys.Length));

    public Task<int> CountFinished(string[] keys) =>
        PostAsync("finished", keys, bytes => JsonSerializer.Deserialize<int>(bytes));

    public ICopyTarget AsCopyTarget() => new HttpCopyTarget(client.Http);

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return ValueTask.CompletedTask;
    }

    /// <summary>A silo may send only the first few runs that were asked for, but it sends at least one.</summary>
    private static byte[]?[] UnpackRuns(byte[] bytes, int askedFor)
    {
        byte[]?[] runs = Wire.Unpack(bytes);
        if (runs.Length > askedFor || (runs.Length == 0 && askedFor > 0))
        {
            throw new InvalidDataException("the runs are not those that were asked for");
        }

        return runs;
    }

    private Task<T> PostAsync<T>(string route, string[] keys, Func<byte[], T> convert)
    {
        var request = new SiloRequest(HttpMethod.Post, $"{Wire.Internal}/{route}", string.Join('\n', keys));
        return client.Http.SendAsync(request, convert, CancellationToken.None);
    }
}
