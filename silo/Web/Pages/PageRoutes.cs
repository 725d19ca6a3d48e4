using FtlOrleans.Grains;

namespace FtlOrleans.Silo;

/// <summary>The pages and the forms on them.</summary>
internal static class PageRoutes
{
    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapGet(Layout.ScriptPath, () => Results.Text(Layout.Script, "text/javascript; charset=utf-8"));
        routes.MapGet("/", (ListPage list, int page = 1) => list.RenderAsync(page).WaitAsync(SweepApi.ReadLimit));
        routes.MapGet("/sweeps/{id}", (SweepPage page, string id, HttpRequest request) =>
            page.RenderAsync(id, new QueryCollection(request.Query.ToDictionary())).WaitAsync(SweepApi.ReadLimit));
        routes.MapPost("/sweeps/{id}/cancel", async (SweepService sweeps, string id, CancellationToken cancellation) =>
            Layout.SeeOther($"/sweeps/{(await SweepApi.CancelAsync(sweeps, id, cancellation)).Id}"));
        routes.MapPost("/sweeps/{id}/resume", async (SweepService sweeps, string id, CancellationToken cancellation) =>
        {
            var data = await sweeps.OpenAsync((await sweeps.FindAsync(id, cancellation)).Id, cancellation);
            return Layout.SeeOther($"/sweeps/{(await sweeps.SubmitAsync(data.Spec, cancellation)).Id}");
        }).RequireRateLimiting(ConcurrencyLimits.Submissions);
    }
}
