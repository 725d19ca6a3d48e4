using System.Text.Json;
using FtlOrleans.Contracts;
using Orleans.Dashboard;

namespace FtlOrleans.Silo;

/// <summary>Everything that a silo serves over HTTP.</summary>
internal static class WebSite
{
    public const string Dashboard = "/dashboard";

    public static void Add(WebApplicationBuilder builder, SiloSettings settings)
    {
        var token = new AccessToken(Wire.CleanToken(settings.Token));
        builder.WebHost.UseKestrel(Listener.Parse(settings.Http!, token.IsSet).Configure);
        builder.Services
            .AddRouting()
            .AddSingleton(token)
            .AddSingleton<ListPage>()
            .AddSingleton<SweepPage>()
            .AddSingleton<NewSweepPage>()
            .AddOpenApi(ApiDescription.Configure)
            .AddRateLimiter(ConcurrencyLimits.Configure)
            .ConfigureHttpJsonOptions(json => MatchSweepJson(json.SerializerOptions));
        Exporters.Add(builder);
    }

    public static void Add(ISiloBuilder silo) => silo.AddDashboard();

    public static void Map(WebApplication app)
    {
        app.UseRouting();
        app.UseMiddleware<ErrorResponses>();
        app.UseMiddleware<AccessControl>();
        app.UseMiddleware<EscapedSlashes>();
        app.UseRateLimiter();

        Health.Map(app);
        SignIn.Map(app);
        PageRoutes.Map(app);
        SweepApi.Map(app);
        StoreRoutes.Map(app);
        CopyRoutes.Map(app);
        WaiterRoutes.Map(app);
        app.MapOpenApi(SweepApi.DescriptionPath);
        app.MapPrometheusScrapingEndpoint("/metrics");

        // The dashboard's log stream lasts an hour, and a shutdown would wait for it.
        app.MapOrleansDashboard(Dashboard).AddEndpointFilter(async (request, next) =>
        {
            using var stopping = app.Lifetime.ApplicationStopping.Register(request.HttpContext.Abort);
            return await next(request);
        });
    }

    /// <summary>The API writes JSON as the library and the command line do.</summary>
    private static void MatchSweepJson(JsonSerializerOptions options)
    {
        var model = SweepJson.Default.Options;
        options.PropertyNamingPolicy = model.PropertyNamingPolicy;
        options.NumberHandling = model.NumberHandling;
        foreach (var converter in model.Converters)
        {
            options.Converters.Add(converter);
        }
    }
}
