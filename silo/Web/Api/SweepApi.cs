using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using FtlOrleans.Specs;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;

namespace FtlOrleans.Silo;

/// <summary>The documented API. Its routes and keys are kept for ever.</summary>
internal static class SweepApi
{
    public const string Root = "/" + Wire.Sweeps;
    public const string DescriptionPath = "/openapi/v1.json";

    /// <summary>
    /// How long a read over HTTP waits for the store. The store itself would wait out any outage, and the client should
    /// hear of it before it gives up.
    /// </summary>
    public static readonly TimeSpan ReadLimit = TimeSpan.FromSeconds(15);

    private const string ParquetType = "application/vnd.apache.parquet";
    private const string SvgType = "image/svg+xml";

    public static void Map(IEndpointRouteBuilder routes)
    {
        var all = routes.MapGroup(Root)
            .WithTags("Sweeps")
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        all.MapGet("", (SweepService sweeps, CancellationToken cancellation) =>
                sweeps.ListAsync(cancellation).WaitAsync(ReadLimit, cancellation))
            .WithName("list")
            .WithSummary("Every sweep, the newest first.");
        all.MapPost("", SubmitAsync)
            .WithMetadata(new RequestSizeLimitAttribute(Limits.SpecBytes))
            .RequireRateLimiting(ConcurrencyLimits.Submissions)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithName("submit")
            .WithSummary(
                "Starts a sweep. The same spec is the same sweep: it is joined if running, else started again.");
        MapOneSweep(all.MapGroup("{id}").ProducesProblem(StatusCodes.Status404NotFound));
    }

    /// <summary>The one sweep that an id, a name or the start of an id means, or a 404.</summary>
    public static async Task<SweepStatus> FindAsync(this SweepService sweeps, string id, CancellationToken cancellation)
    {
        try
        {
            return await sweeps.StatusAsync(id, cancellation).WaitAsync(ReadLimit, cancellation);
        }
        catch (BadInputException unknown)
        {
            throw ErrorResponses.NotFound(unknown.Message);
        }
    }

    public static async Task<SweepStatus> CancelAsync(SweepService sweeps, string id, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        return await sweeps.CancelAsync(sweep.Id, cancellation);
    }

    private static void MapOneSweep(RouteGroupBuilder sweep)
    {
        sweep.MapGet("", FindAsync)
            .WithName("status")
            .WithSummary("A sweep's progress. Its name or the start of its id will do, if it means no other.");
        sweep.MapGet("spec", SpecAsync)
            .Produces<object>()
            .WithName("spec")
            .WithSummary("Its spec, with every default written in.");
        sweep.MapGet("results/{file}", DownloadAsync)
            .RequireRateLimiting(ConcurrencyLimits.Downloads)
            .Produces<Stream>(StatusCodes.Status200OK, "text/csv", ParquetType, "text/html", "application/json")
            .WithName("download")
            .WithSummary("One result file, from the runs finished so far.")
            .WithDescription(string.Join(", ", ResultFiles.AllNames));
        sweep.MapGet("results/figures/{file}", DownloadFigureAsync)
            .RequireRateLimiting(ConcurrencyLimits.Downloads)
            .Produces<Stream>(StatusCodes.Status200OK, SvgType, "text/csv")
            .WithName("figure")
            .WithSummary("One plot of the report, or its values. The report links to each.");
        sweep.MapPost("cancel", CancelAsync)
            .WithName("cancel")
            .WithSummary("Stops a sweep and keeps its finished runs.");
        sweep.MapDelete("", DeleteAsync)
            .WithName("delete")
            .WithSummary("Stops and removes a sweep, with the runs that no other uses.");
    }

    private static async Task<Accepted<SweepStatus>> SubmitAsync(
        HttpRequest request, SweepService sweeps, CancellationToken cancellation)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        body.Position = 0;

        // With no folder, a spec cannot name a file.
        var spec = Spec.Read(body, "spec", folder: null, settings: []);
        string? waiter = request.Query[Wire.WaiterParameter];
        var status = waiter is null
            ? await sweeps.SubmitAsync(spec, cancellation)
            : await sweeps.SubmitForAsync(spec, WaiterRoutes.Checked(waiter), cancellation);
        return TypedResults.Accepted($"{Root}/{status.Id}", status);
    }

    private static async Task<IResult> SpecAsync(
        string id, SweepService sweeps, Archive archive, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        return Results.Text(await archive.Spec(sweep.Id), "application/json");
    }

    private static async Task<NoContent> DeleteAsync(string id, SweepService sweeps, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        await sweeps.DeleteAsync(sweep.Id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> DownloadFigureAsync(
        string id, string file, SweepService sweeps, CancellationToken cancellation)
    {
        var sweep = await sweeps.FindAsync(id, cancellation);
        var data = await sweeps.OpenAsync(sweep.Id, cancellation);
        byte[] bytes = await ResultFiles.ReadFigureAsync(data, file, cancellation)
            ?? throw ErrorResponses.NotFound($"The sweep has no such figure. {ResultFiles.ReportName} links to each.");
        return Results.File(bytes, Path.GetExtension(file) == ".svg" ? SvgType : "text/csv; charset=utf-8", file);
    }

    private static async Task<IResult> DownloadAsync(
        string id, string file, SweepService sweeps, CancellationToken cancellation)
    {
        if (!ResultFiles.AllNames.Contains(file))
        {
            throw ErrorResponses.NotFound(
                $"No result file has that name. They are {string.Join(", ", ResultFiles.AllNames)}.");
        }

        var sweep = await sweeps.FindAsync(id, cancellation);
        var data = await sweeps.OpenAsync(sweep.Id, cancellation);
        var (format, contentType) = Path.GetExtension(file) switch
        {
            ".parquet" => (TableFormat.Parquet, ParquetType),
            ".html" => (TableFormat.Csv, "text/html; charset=utf-8"),
            ".json" => (TableFormat.Csv, "application/json"),
            _ => (TableFormat.Csv, "text/csv; charset=utf-8"),
        };

        if (!ResultFiles.NamesFor(data.Spec, format).Contains(file))
        {
            string needs = file.StartsWith("case", StringComparison.Ordinal) ? "cases" : "a distribution on an axis";
            throw ErrorResponses.NotFound($"Only a sweep with {needs} has {file}.");
        }

        // A browser shows the report, and saves the other files.
        string? saveAs = file == ResultFiles.ReportName ? null : file;
        return Results.Stream(
            output => ResultFiles.WriteFileAsync(data, file, output, format, cancellation), contentType, saveAs);
    }
}
