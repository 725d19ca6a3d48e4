using Microsoft.AspNetCore.Http.Features;

namespace FtlOrleans.Silo;

/// <summary>
/// The middleware that lets a sweep's name in a route hold a slash. ASP.NET decodes every escape but <c>%2F</c>, so
/// that only the request as it was sent tells the name <c>a/b</c> from the name <c>a%2Fb</c>.
/// </summary>
internal sealed class EscapedSlashes(RequestDelegate next)
{
    public Task InvokeAsync(HttpContext context)
    {
        var request = context.Request;
        if (request.RouteValues["id"] is string id && id.Contains("%2F", StringComparison.OrdinalIgnoreCase))
        {
            string[] routed = request.Path.Value!.Split('/');
            string target = context.Features.GetRequiredFeature<IHttpRequestFeature>().RawTarget;
            string[] sent = target.Split('?')[0].Split('/');
            if (sent.Length == routed.Length)
            {
                request.RouteValues["id"] = Uri.UnescapeDataString(sent[Array.IndexOf(routed, id)]);
            }
        }

        return next(context);
    }
}
