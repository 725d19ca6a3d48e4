using FtlOrleans.Contracts;
using Microsoft.AspNetCore.RateLimiting;
using Orleans.Dashboard;

namespace FtlOrleans.Silo;

/// <summary>Everything that a silo serves over HTTP.</summary>
internal static class WebSite
{
    public const string Dashboard = "/dashboard";

    public static void Add(WebApplicationBuilder builder, SiloSettings settings)
    {
        var token = new Token(Wire.CleanToken(settings.Token));
        builder.WebHost.UseKestrel(Listener.Parse(settings.Http!, token.IsSet).Configure);
        builder.Services
            .AddRouting()
            .AddSingleton(token)
            .AddSingleton<ListPage>()
            .AddSingleton<SweepPage>()
            .AddOpenApi(ApiDescription.Configure)
            .AddRateLimiter(LimitConcurrency)
            .ConfigureHttpJsonOptions(json =>
            {
                json.SerializerOptions.PropertyNamingPolicy = SweepJson.Default.Options.PropertyNamingPolicy;
                json.SerializerOptions.NumberHandling = SweepJson.Default.Options.NumberHandling;
                SweepJson.Default.Options.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
            });
        Exporters.Add(builder);
    }

    public static void Add(ISiloBuilder silo) => silo.AddDashboard();

    public static void Map(WebApplication app)
    {
        app.UseRouting().UseMiddleware<Failures>().UseMiddleware<Gate>().UseRateLimiter();
        Health.Map(app);
        SignIn.Map(app);
        PageRoutes.Map(app);
        SweepApi.Map(app);
        StoreRoutes.Map(app);
        app.MapOpenApi(SweepApi.Description);
        app.MapPrometheusScrapingEndpoint("/metrics");

        // The dashboard's log stream lasts an hour, and a shutdown would wait for it.
        app.MapOrleansDashboard(Dashboard).AddEndpointFilter(async (request, next) =>
        {
            using var stopping = app.Lifetime.ApplicationStopping.Register(request.HttpContext.Abort);
            return await next(request);
        });
    }

    private static void LimitConcurrency(RateLimiterOptions limits)
    {
        limits.RejectionStatusCode = StatusCodes.Status429TooManyRequests;
        foreach (var (name, atOnce) in new[] { (SweepApi.Submissions, 2), (SweepApi.Downloads, 4), (nameof(StoreRoutes), 8) })
        {
            limits.AddConcurrencyLimiter(name, limit => (limit.PermitLimit, limit.QueueLimit) = (atOnce, 100));
        }
    }
}
