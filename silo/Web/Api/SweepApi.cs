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
    public const string Root = "/" + Wire.Sweeps, Description = "/openapi/v1.json";

    /// <summary>The routes that may take much memory or time. Only a few requests of each are served at once.</summary>
    public const string Submissions = "submissions", Downloads = "downloads";

    /// <summary>The store waits for as long as it is away. A read over HTTP says so after this, before a client gives up.</summary>
    public static readonly TimeSpan ReadLimit = TimeSpan.FromSeconds(15);

    public static readonly string[] Files = [.. ResultFiles.Names(TableFormat.Csv).Union(ResultFiles.Names(TableFormat.Parquet))];

    public static void Map(IEndpointRouteBuilder routes)
    {
        var all = routes.MapGroup(Root).WithTags("Sweeps")
            .ProducesProblem(StatusCodes.Status401Unauthorized).ProducesProblem(StatusCodes.Status503ServiceUnavailable);
        all.MapGet("", (SweepService sweeps, CancellationToken cancellation) =>
                sweeps.ListAsync(cancellation).WaitAsync(ReadLimit, cancellation))
            .WithName("list").WithSummary("Every sweep, the newest first.");
        all.MapPost("", SubmitAsync).WithMetadata(new RequestSizeLimitAttribute(Limits.SpecBytes)).RequireRateLimiting(Submissions)
            .ProducesProblem(StatusCodes.Status400BadRequest).ProducesProblem(StatusCodes.Status413PayloadTooLarge)
            .WithName("submit")
                .WithSummary("Starts a sweep. The same spec is the same sweep: it is joined if running, else started again.");

        var one = all.MapGroup("{id}").ProducesProblem(StatusCodes.Status404NotFound);
        one.MapGet("", FindAsync).WithName("status").WithSummary("A sweep's progress. A unique prefix of its id will do.");
        one.MapGet("spec", SpecAsync).Produces<object>().WithName("spec").WithSummary("Its spec, with every default written in.");
        one.MapGet("results/{file}", DownloadAsync).RequireRateLimiting(Downloads)
            .Produces<Stream>(StatusCodes.Status200OK, "text/csv", "application/vnd.apache.parquet", "text/html", "application/json")
            .WithName("download").WithSummary("One result file, from the runs finished so far.").WithDescription(string.Join(", ", Files));
        one.MapPost("cancel", CancelAsync).WithName("cancel").WithSummary("Stops a sweep and keeps its finished runs.");
        one.MapDelete("", DeleteAsync).WithName("delete").WithSummary("Stops and removes a sweep, with the runs that no other uses.");
    }

    /// <summary>The one sweep whose id starts like this, or a 404.</summary>
    public static async Task<SweepStatus> FindAsync(this SweepService sweeps, string id, CancellationToken cancellation)
    {
        try
        {
            return await sweeps.StatusAsync(id, cancellation).WaitAsync(ReadLimit, cancellation);
        }
        catch (BadInputException unknown)
        {
            throw Failures.NotFound(unknown.Message);
        }
    }

    public static async Task<SweepStatus> CancelAsync(SweepService sweeps, string id, CancellationToken cancellation) =>
        await sweeps.CancelAsync((await sweeps.FindAsync(id, cancellation)).Id, cancellation);

    private static async Task<Accepted<SweepStatus>> SubmitAsync(HttpRequest request, SweepService sweeps, CancellationToken cancellation)
    {
        using var body = new MemoryStream();
        await request.Body.CopyToAsync(body, cancellation);
        body.Position = 0;

        // With no folder, a spec cannot name a file.
        var status = await sweeps.SubmitAsync(Spec.Read(body, "spec", folder: null, settings: []), cancellation);
        return TypedResults.Accepted($"{Root}/{status.Id}", status);
    }

    private static async Task<IResult> SpecAsync(string id, SweepService sweeps, Archive archive, CancellationToken cancellation) =>
        Results.Text(await archive.Spec((await sweeps.FindAsync(id, cancellation)).Id), "application/json");

    private static async Task<NoContent> DeleteAsync(string id, SweepService sweeps, CancellationToken cancellation)
    {
        await sweeps.DeleteAsync((await sweeps.FindAsync(id, cancellation)).Id, cancellation);
        return TypedResults.NoContent();
    }

    private static async Task<IResult> DownloadAsync(string id, string file, SweepService sweeps, CancellationToken cancellation)
    {
        if (!Files.Contains(file))
        {
            throw Failures.NotFound($"No result file has that name. They are {string.Join(", ", Files)}.");
        }

        var data = await sweeps.OpenAsync((await sweeps.FindAsync(id, cancellation)).Id, cancellation);
        var (format, type) = Path.GetExtension(file) switch
        {
            ".parquet" => (TableFormat.Parquet, "application/vnd.apache.parquet"),
            ".html" => (TableFormat.Csv, "text/html; charset=utf-8"),
            ".json" => (TableFormat.Csv, "application/json"),
            _ => (TableFormat.Csv, "text/csv; charset=utf-8"),
        };
        string? saveAs = file == ResultFiles.ReportName ? null : file;
        return Results.Stream(output => ResultFiles.WriteFileAsync(data, file, output, format, cancellation), type, saveAs);
    }
}
