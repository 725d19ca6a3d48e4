using System.Text;
using System.Text.Json;
using FtlOrleans.Contracts;

namespace FtlOrleans.Client;

/// <summary>A store behind a silo's URL. It fetches stored runs, so the tables are written here, by the same code as anywhere.</summary>
internal sealed class HttpConnection(string url, string? token) : IConnection
{
    private readonly SweepClient client = new(
        Uri.TryCreate(url, UriKind.Absolute, out var address) ? address
            : throw new BadInputException("--cluster is not a URL. Write it like https://ftl.example.org or http://127.0.0.1:8080."),
        token)
    { Http = { Waiting = Terminal.Warn } };

    public Task<SweepStatus> Submit(string spec) => client.SubmitAsync(spec, CancellationToken.None);

    public Task Cancel(string id) => client.CancelAsync(id);

    public async Task<bool> Delete(string id)
    {
        await client.DeleteAsync(id);
        return true;
    }

    public Task Wake(string id) => PostAsync($"wake/{id}", [], _ => true);

    public async Task<SweepStatus[]> List() => [.. await client.ListAsync()];

    public Task<SweepStatus> Find(string prefix) => client.StatusAsync(prefix);

    public Task<string> Spec(string id) =>
        client.Http.SendAsync(new(HttpMethod.Get, $"{SweepClient.PathOf(id)}/spec"), Encoding.UTF8.GetString, CancellationToken.None);

    public Task<byte[]?[]> Runs(string[] keys) => PostAsync("runs", keys, bytes =>
        Wire.Unpack(bytes) is var runs && runs.Length <= keys.Length && runs.Length >= Math.Min(1, keys.Length)
            ? runs : throw new InvalidDataException("the runs are not those that were asked for"));

    public Task<int> CountFinished(string[] keys) => PostAsync("finished", keys, bytes => JsonSerializer.Deserialize<int>(bytes));

    public ValueTask DisposeAsync()
    {
        client.Dispose();
        return default;
    }

    private Task<T> PostAsync<T>(string route, string[] keys, Func<byte[], T> convert) =>
        client.Http.SendAsync(new(HttpMethod.Post, $"{Wire.Internal}/{route}", string.Join('\n', keys)), convert, CancellationToken.None);
}
