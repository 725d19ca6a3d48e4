using System.Text;
using System.Text.Json;
using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Specs;
using Microsoft.AspNetCore.Mvc;

namespace FtlOrleans.Silo;

/// <summary>The calls of <see cref="ICopyTarget"/>, for <c>ftl copy --to http://…</c>.</summary>
internal static class CopyRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        var copies = routes.MapGroup(Wire.Copies)
            .RequireRateLimiting(ConcurrencyLimits.Copies)
            .WithMetadata(new RequestSizeLimitAttribute(Limits.SpecBytes));
        copies.MapPost("admit", AdmitAsync);
        copies.MapPost("holds", HoldsAsync);
        copies.MapPost("put/{sweepId}", PutAsync).WithMetadata(new RequestSizeLimitAttribute(Wire.LargestRuns));
        copies.MapPost("conclude", ConcludeAsync);
    }

    private static StoreMerger Merger(Store store) => new(store, mayHaveSilo: () => true);

    private static async Task AdmitAsync(int numerics, HttpRequest request, Store store)
    {
        string spec = Encoding.UTF8.GetString(await ReadBodyAsync(request));
        await Merger(store).Admit(spec, numerics);
    }

    private static async Task<IResult> HoldsAsync(HttpRequest request, Store store)
    {
        var held = await Merger(store).Holds(await StoreRoutes.ReadKeysAsync(request));
        return Results.Bytes(Array.ConvertAll(held, run => (byte)run));
    }

    private static async Task<bool> PutAsync(string sweepId, HttpRequest request, Store store)
    {
        var (keyLines, records) = Parse(await ReadBodyAsync(request), Wire.UnpackKeysAndRuns);
        string[] keys = StoreRoutes.ParseKeys(keyLines);
        if (keys.Length != records.Length)
        {
            throw new BadInputException("Send one record for each key.");
        }

        var runs = keys.Zip(records, (key, record) => new PackedRun(key, record ?? []));
        return await Merger(store).Put(sweepId, [.. runs]);
    }

    private static async Task<bool> ConcludeAsync(HttpRequest request, Store store)
    {
        var sweep = Parse(
            await ReadBodyAsync(request), body => JsonSerializer.Deserialize(body, SweepJson.Default.SweepStatus));
        bool isWhole = sweep is { Id.Length: > 0, Name: not null, Runs: not null, Failures: not null }
            && Enum.IsDefined(sweep.State)
            && sweep.Failures.All(failure => failure?.Cause is not null);
        return isWhole
            ? await Merger(store).Conclude(sweep!)
            : throw new BadInputException("Send a sweep's whole status.");
    }

    private static async Task<byte[]> ReadBodyAsync(HttpRequest request)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body);
        return body.ToArray();
    }

    private static T Parse<T>(byte[] body, Func<byte[], T> parse)
    {
        try
        {
            return parse(body);
        }
        catch (Exception error) when (error is JsonException or InvalidDataException)
        {
            throw new BadInputException("The request cannot be read. Use the same version of ftl as the silo.");
        }
    }
}
