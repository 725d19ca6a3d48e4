using FtlOrleans.Contracts;
using FtlOrleans.Reports;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;

namespace FtlOrleans.Silo;

/// <summary>What the OpenAPI description cannot learn from the routes themselves.</summary>
internal static class ApiDescription
{
    public static void Configure(OpenApiOptions options)
    {
        options.ShouldInclude = route => (route.RelativePath ?? "").StartsWith(Wire.Sweeps, StringComparison.Ordinal);
        options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info = new() { Title = "FtlOrleans", Version = Manifest.Version };
            document.Servers = [new() { Url = "/" }];
            DescribeToken(document);
            DescribeSubmittedSpec(document);
            return Task.CompletedTask;
        });
    }

    private static void DescribeToken(OpenApiDocument document)
    {
        document.AddComponent<IOpenApiSecurityScheme>("token", new OpenApiSecurityScheme
        {
            Type = SecuritySchemeType.Http,
            Scheme = "bearer",
            Description = $"The silo's {Wire.TokenVariable}, if it has one.",
        });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
    }

    /// <summary>The route reads its body as text whatever its type, so that errors can name a line.</summary>
    private static void DescribeSubmittedSpec(OpenApiDocument document)
    {
        var spec = new OpenApiMediaType { Schema = new OpenApiSchema { Type = JsonSchemaType.Object } };
        document.Paths[SweepApi.Root].Operations![HttpMethod.Post].RequestBody = new OpenApiRequestBody
        {
            Required = true,
            Description = "A spec, as 'ftl run' takes it. Its cases must be a list, not a file.",
            Content = new Dictionary<string, OpenApiMediaType>
            {
                ["application/json"] = spec,
                ["application/yaml"] = spec,
            },
        };
    }
}
