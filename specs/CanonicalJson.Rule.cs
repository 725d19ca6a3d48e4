using System.Text.Encodings.Web;
using System.Text.Json;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

// The keys of a model of one's own. A spec that has none of them is written as it was before they existed.
internal static partial class CanonicalJson
{
    private static void WriteOwnModel(Utf8JsonWriter json, Design design)
    {
        Parameter[] own = Array.FindAll(design.Parameters, axis => axis.IsOwn);
        if (own.Length > 0)
        {
            json.WriteStartObject("parameters");
            WriteAxes(json, own, design.TopLevel);
            json.WriteEndObject();
        }

        WriteExpression(json, "desired_headway", design.DesiredHeadway);
        if (design.Rule is { } rule)
        {
            WriteRule(json, rule);
        }
    }

    private static void WriteRule(Utf8JsonWriter json, WrittenRule rule)
    {
        json.WriteStartObject("rule");
        json.WriteString("state", rule.State);
        if (rule.Lets.Count > 0)
        {
            json.WriteStartObject("let");
            foreach (var (name, text) in rule.Lets)
            {
                WriteExpression(json, name, text);
            }

            json.WriteEndObject();
        }

        WriteExpression(json, "next", rule.Next);
        WriteExpression(json, "speed", rule.Speed);
        json.WriteString("outside", rule.Outside);
        json.WriteEndObject();
    }

    /// <summary>An expression is ASCII with no quotes. The usual escapes would make its signs unreadable.</summary>
    private static void WriteExpression(Utf8JsonWriter json, string key, string? text)
    {
        if (text is not null)
        {
            json.WriteString(key, JsonEncodedText.Encode(text, JavaScriptEncoder.UnsafeRelaxedJsonEscaping));
        }
    }
}
