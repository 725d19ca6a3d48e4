namespace FtlOrleans.Silo;

internal static class WebSite
{
    public static void Add(WebApplicationBuilder builder, SiloSettings settings)
    {
        builder.WebHost.UseKestrelCore().UseUrls(settings.Http!);
        builder.Services.AddRoutingCore();
    }

    public static void Add(ISiloBuilder silo)
    {
    }

    public static void Map(WebApplication site) => site.MapGet("/healthz", () => "ok");
}
