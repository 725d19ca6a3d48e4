using System.Text.RegularExpressions;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>What <c>ftl --cluster http://…</c> needs beyond the API: stored runs, from which it writes the tables itself.</summary>
internal static partial class StoreRoutes
{
    /// <summary>Counting reads every run, and each may be large.</summary>
    private static readonly TimeSpan CountLimit = TimeSpan.FromMinutes(1);

    public static void Map(IEndpointRouteBuilder routes)
    {
        var store = routes.MapGroup(Wire.Internal).RequireRateLimiting(nameof(StoreRoutes));
        store.MapPost("runs", async (HttpRequest request, Archive archive) =>
            Results.Bytes(Wire.Pack(await archive.Runs(await KeysAsync(request)).WaitAsync(SweepApi.ReadLimit))));
        store.MapPost("finished", async (HttpRequest request, Archive archive) =>
            await archive.CountFinished(await KeysAsync(request)).WaitAsync(CountLimit));
        store.MapPost("wake/{id}", async (string id, SweepService sweeps, IGrainFactory grains, CancellationToken cancellation) =>
            await grains.Catalog().Wake((await sweeps.FindAsync(id, cancellation)).Id));
    }

    private static async Task<string[]> KeysAsync(HttpRequest request)
    {
        using var reader = new StreamReader(request.Body);
        string[] keys = (await reader.ReadToEndAsync()).Split('\n', StringSplitOptions.RemoveEmptyEntries);
        return keys.Length <= SweepService.KeysPerRequest && Array.TrueForAll(keys, RunKey().IsMatch)
            ? keys
            : throw new BadInputException($"Send at most {SweepService.KeysPerRequest:N0} keys of runs, one on each line.");
    }

    [GeneratedRegex("^[0-9a-f]{32}-[0-9]{1,7}$")]
    private static partial Regex RunKey();
}
