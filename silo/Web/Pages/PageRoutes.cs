using FtlOrleans.Grains;
using Microsoft.AspNetCore.Mvc;

namespace FtlOrleans.Silo;

/// <summary>The pages and the forms on them.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Layout.ScriptPath, () => Results.Text(Layout.Script, "text/javascript; charset=utf-8"));
        routes.MapGet("/", (ListPage list, int page = 1) => list.RenderAsync(page).WaitAsync(SweepApi.ReadLimit));
        routes.MapGet(NewSweepPage.Path, (NewSweepPage page, string? from, CancellationToken cancellation) =>
            page.OpenAsync(from, cancellation));
        routes.MapPost(NewSweepPage.Path, (NewSweepPage page, HttpRequest request, CancellationToken cancellation) =>
                page.AnswerAsync(request, cancellation))
            .WithMetadata(new RequestSizeLimitAttribute(NewSweepPage.LargestForm))
            .RequireRateLimiting(ConcurrencyLimits.Submissions);
        routes.MapGet("/sweeps/{id}", ShowAsync);
        routes.MapPost("/sweeps/{id}/cancel", CancelAsync);
        routes.MapPost("/sweeps/{id}/resume", ResumeAsync).RequireRateLimiting(ConcurrencyLimits.Submissions);
    }

    private static Task<IResult> ShowAsync(SweepPage page, string id, HttpRequest request)
    {
        // A copy, since rendering may go on after the request has timed out.
        var query = new QueryCollection(request.Query.ToDictionary());
        return page.RenderAsync(id, query).WaitAsync(SweepApi.ReadLimit);
    }

    private static async Task<IResult> CancelAsync(SweepService sweeps, string id, CancellationToken cancellation)
    {
        var cancelled = await SweepApi.CancelAsync(sweeps, id, cancellation);
        return Layout.SeeOther($"/sweeps/{cancelled.Id}");
    }

    private static async Task<IResult> ResumeAsync(SweepService sweeps, string id, CancellationToken cancellation)
    {
        var stopped = await sweeps.FindAsync(id, cancellation);
        var data = await sweeps.OpenAsync(stopped.Id, cancellation);
        var resumed = await sweeps.SubmitAsync(data.Spec, cancellation);
        return Layout.SeeOther($"/sweeps/{resumed.Id}");
    }
}
