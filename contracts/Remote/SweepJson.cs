using System.Text.Json;
using System.Text.Json.Serialization;

namespace FtlOrleans.Contracts;

/// <summary>The one JSON form of a sweep's status, for <c>--json</c> and the HTTP API.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower,
    Converters = [typeof(StateConverter)])]
[JsonSerializable(typeof(SweepStatus))]
[JsonSerializable(typeof(SweepStatus[]))]
internal sealed partial class SweepJson : JsonSerializerContext
{
    internal sealed class StateConverter() : JsonStringEnumConverter<SweepState>(JsonNamingPolicy.SnakeCaseLower);
}
