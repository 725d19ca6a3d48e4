using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>
/// What <c>ftl --cluster http://…</c> needs beyond the API: stored runs, from which it writes the tables itself.
/// </summary>
internal static partial class StoreRoutes
{
    /// <summary>Counting reads every run, and each may be large.</summary>
    private static readonly TimeSpan CountLimit = TimeSpan.FromMinutes(1);

    public static void Map(IEndpointRouteBuilder routes)
    {
        var store = routes.MapGroup(Wire.Internal).RequireRateLimiting(ConcurrencyLimits.StoreRequests);
        store.MapPost("runs", ReadRunsAsync);
        store.MapPost("finished", async (HttpRequest request, Archive archive) =>
        {
            string[] keys = await ReadKeysAsync(request);
            return await archive.CountFinished(keys).WaitAsync(CountLimit);
        });
        store.MapPost("wake/{id}", WakeAsync);
    }

    public static async Task<string[]> ReadKeysAsync(HttpRequest request)
    {
        using var reader = new StreamReader(request.Body);
        return ParseKeys(await reader.ReadToEndAsync());
    }

    public static string[] ParseKeys(string lines)
    {
        string[] keys = lines.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        if (keys.Length > SweepService.KeysPerRequest || !Array.TrueForAll(keys, RunKey().IsMatch))
        {
            throw new BadInputException(
                $"Send at most {SweepService.KeysPerRequest:N0} keys of runs, one on each line.");
        }

        return keys;
    }

    private static async Task<IResult> ReadRunsAsync(HttpRequest request, Archive archive)
    {
        string[] keys = await ReadKeysAsync(request);
        var runs = await archive.Runs(keys).WaitAsync(SweepApi.ReadLimit);
        return Results.Bytes(Wire.Pack(runs));
    }

    private static async Task WakeAsync(
        string id, SweepService sweeps, IGrainFactory grains, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        await grains.Catalog().Wake(sweep.Id);
    }

    [GeneratedRegex("^[0-9a-f]{32}-[0-9]{1,7}$")]
    private static partial Regex RunKey();
}
