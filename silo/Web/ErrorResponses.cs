using FtlOrleans.Contracts;
using FtlOrleans.Grains;
using FtlOrleans.Reports;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.WebUtilities;

namespace FtlOrleans.Silo;

/// <summary>
/// The middleware that turns whatever goes wrong into problem details (RFC 9457), or into a page for a browser.
/// </summary>
internal sealed partial class ErrorResponses(RequestDelegate next, ILogger<ErrorResponses> log)
{
    public static bool WantsPage(HttpRequest request) =>
        request.Headers.Accept.ToString().Contains("text/html", StringComparison.Ordinal);

    public static BadHttpRequestException NotFound(string detail) => new(detail, StatusCodes.Status404NotFound);

    public static Task WriteAsync(HttpContext context, int status, string detail)
    {
        if (!WantsPage(context.Request))
        {
            return Results.Problem(detail, statusCode: status).ExecuteAsync(context);
        }

        string title = ReasonPhrases.GetReasonPhrase(status);
        var body = Markup.Of($"""<h1>{title}</h1><p role="alert">{detail}</p><p><a href="/">All sweeps</a></p>""");
        return Layout.Bare(title, status, body).ExecuteAsync(context);
    }

    public async Task InvokeAsync(HttpContext context)
    {
        var response = context.Response;
        try
        {
            await next(context);
            if (response is { HasStarted: false, StatusCode: >= 400 })
            {
                await WriteAsync(context, response.StatusCode, ExplainStatus(response));
            }
        }
        catch (Exception error) when (!context.RequestAborted.IsCancellationRequested)
        {
            await ReportAsync(error, context);
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // Nobody is left to tell.
        }
    }

    /// <summary>Words for a refusal that ASP.NET made with a status code alone.</summary>
    private static string ExplainStatus(HttpResponse response) => response.StatusCode switch
    {
        StatusCodes.Status404NotFound => $"Nothing is at this address. {SweepApi.DescriptionPath} describes the API.",
        StatusCodes.Status405MethodNotAllowed => $"This address takes {response.Headers.Allow}.",
        StatusCodes.Status429TooManyRequests => "The silo is busy with other requests of this kind. Try again shortly.",
        _ => "The request cannot be served.",
    };

    private static (int Status, string Detail) Describe(Exception error, HttpContext context) => error switch
    {
        BadInputException => (StatusCodes.Status400BadRequest, error.Message),
        BadHttpRequestException { StatusCode: StatusCodes.Status413PayloadTooLarge } =>
            (StatusCodes.Status413PayloadTooLarge, ExplainSizeLimit(context)),
        BadHttpRequestException bad => (bad.StatusCode, bad.Message),
        InfrastructureException { InnerException: InvalidDataException } =>
            (StatusCodes.Status500InternalServerError, error.Message),
        InfrastructureException => (StatusCodes.Status503ServiceUnavailable, error.Message),
        _ when StoreSilence.CauseOf(error) is { } cause => (StatusCodes.Status503ServiceUnavailable, $"{cause}."),
        _ when error.IsOutage() =>
            (StatusCodes.Status503ServiceUnavailable, "The cluster or its store does not answer. Try again shortly."),
        _ => (StatusCodes.Status500InternalServerError, "The silo met an unexpected error. Its log has the details."),
    };

    private static string ExplainSizeLimit(HttpContext context)
    {
        long? limit = context.Features.Get<IHttpMaxRequestBodySizeFeature>()?.MaxRequestBodySize;
        return $"The request is larger than the limit of {limit:N0} bytes. Split it.";
    }

    private async Task ReportAsync(Exception error, HttpContext context)
    {
        var (status, detail) = Describe(error, context);
        if (status == StatusCodes.Status500InternalServerError)
        {
            LogUnexpected(error, context.GetEndpoint()?.DisplayName);
        }

        if (context.Response.HasStarted)
        {
            // A download that merely ended would pass for a whole file.
            context.Abort();
            return;
        }

        context.Response.Clear();
        await WriteAsync(context, status, detail);
    }

    [LoggerMessage(LogLevel.Error, "{Route} failed")]
    private partial void LogUnexpected(Exception error, string? route);
}
