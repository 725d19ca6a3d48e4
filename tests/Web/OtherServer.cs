using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;

namespace FtlOrleans.Tests;

/// <summary>A web server on loopback that is not a silo: a proxy, a collector or another site.</summary>
internal static class OtherServer
{
    public static async Task<WebApplication> StartAsync(RequestDelegate answer)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        var server = builder.Build();
        server.Run(answer);
        await server.StartAsync(Wait.Token);
        return server;
    }

    public static string Url(this WebApplication server) => server.Urls.First();
}
