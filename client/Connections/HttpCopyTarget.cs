using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Client;

/// <summary>The store behind a silo's URL, as the target of a copy.</summary>
internal sealed class HttpCopyTarget(SiloHttp http) : ICopyTarget
{
    /// <summary>How a silo answers for a route that it lacks.</summary>
    private const string UnknownRoute = "Nothing is at this address";

    /// <summary>Megabytes may be on their way up a slow link.</summary>
    private static readonly TimeSpan UploadLimit = TimeSpan.FromMinutes(10);

    public async Task Admit(string spec, int numericsVersion)
    {
        try
        {
            await PostAsync($"admit?numerics={numericsVersion}", spec, _ => true);
        }
        catch (BadInputException refusal) when (refusal.Message.StartsWith(UnknownRoute, StringComparison.Ordinal))
        {
            throw new InfrastructureException(
                "--to: this silo is too old to take a copy. Upgrade it, or give its Redis or its folder.");
        }
    }

    public Task<HeldRun[]> Holds(string[] keys) => PostAsync(
        "holds",
        string.Join('\n', keys),
        answer => answer.Length == keys.Length
            ? Array.ConvertAll(answer, held => (HeldRun)held)
            : throw new InvalidDataException("the runs are not those that were asked about"));

    public Task<bool> Put(string sweepId, IReadOnlyList<PackedRun> runs)
    {
        var request = new SiloRequest(HttpMethod.Post, $"{Wire.Copies}/put/{sweepId}")
        {
            Bytes = Wire.PackKeysAndRuns(runs.Select(run => run.Key), runs.Select(run => run.Record)),
            Deadline = UploadLimit,
        };
        return http.SendAsync(request, ReadFlag, CancellationToken.None);
    }

    public Task<bool> Conclude(SweepStatus sweep) =>
        PostAsync("conclude", JsonSerializer.Serialize(sweep, SweepJson.Default.SweepStatus), ReadFlag);

    private static bool ReadFlag(byte[] answer) => JsonSerializer.Deserialize<bool>(answer);

    private Task<T> PostAsync<T>(string route, string body, Func<byte[], T> convert) =>
        http.SendAsync(new(HttpMethod.Post, $"{Wire.Copies}/{route}", body), convert, CancellationToken.None);
}
