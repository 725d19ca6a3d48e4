using System.Buffers;
using System.Text;
using System.Text.Json;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Writes a design as the one spec that stands for all its spellings. Stores keep this text and sweeps' ids are hashed
/// from it, so what it writes for a given design must never change.
/// </summary>
internal static class CanonicalJson
{
    /// <summary>Up to here values are listed. More are written as a range if they form one, however they were typed.</summary>
    private const int LongestList = 100;

    /// <summary>The text, all in ASCII, or null if it is too large to be read again.</summary>
    public static string? Write(Design design)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        var shared = design.Shared;
        json.WriteStartObject();
        json.WriteString("name", design.Name);
        var written = Array.FindAll(design.Parameters, design.Writes);
        WriteAxes(json, written.Where(axis => !design.IsOverridden(axis)), design.TopLevel);
        if (design.Headways is { } headways)
        {
            WriteHeadways(json, headways);
        }

        json.WriteStartObject("road");
        WriteEnds(json, shared.Road.From, shared.Road.To);
        json.WriteString("boundary", Vocabulary.Boundaries.Names[(int)shared.Road.Boundary]);
        json.WriteEndObject();
        WriteMaps(json, "initial", shared.Blocks, block =>
        {
            WriteEnds(json, block.From, block.To);
            json.WriteNumber("rho", block.Density);
            WriteHeadways(json, block.Headways);
        });
        json.WritePropertyName("times");
        WriteSeries(json, new(default, shared.Times), words: null, alwaysList: true);
        WriteReplicates(json, design.Replicates);
        json.WriteNumber("seed", shared.Seed);
        WriteMaps(json, "cases", design.Cases, own => WriteAxes(json, written, own));
        json.WriteEndObject();
        json.Flush();
        bool fits = bytes.WrittenCount <= Limits.SpecBytes && bytes.WrittenSpan.Count((byte)',') < Limits.TypedValues;
        return fits ? Encoding.ASCII.GetString(bytes.WrittenSpan) : null;
    }

    private static void WriteMaps<T>(Utf8JsonWriter json, string key, IReadOnlyList<T> items, Action<T> write)
    {
        if (items.Count == 0)
        {
            return;
        }

        json.WriteStartArray(key);

        // Aliases can repeat a long list in every case, so stop once the text is too large anyway.
        foreach (var item in items.TakeWhile(_ => json.BytesCommitted <= Limits.SpecBytes))
        {
            json.WriteStartObject();
            write(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteAxes(Utf8JsonWriter json, IEnumerable<Parameter> written, Axes axes)
    {
        foreach (var axis in written)
        {
            if (axes[axis] is { } series)
            {
                json.WritePropertyName(axis.Name);
                WriteSeries(json, series, axis.Words, alwaysList: false);
            }
        }
    }

    private static void WriteSeries(Utf8JsonWriter json, Series series, IReadOnlyList<string>? words, bool alwaysList)
    {
        if (series.Count > LongestList
            && (series.Range ?? RangeOf(series, logarithmic: false) ?? RangeOf(series, logarithmic: true)) is { } range)
        {
            json.WriteStartObject();
            WriteEnds(json, range.From, range.To);
            json.WriteNumber("count", range.Count);
            json.WriteString("scale", Vocabulary.Scales.Names[range.Logarithmic ? 1 : 0]);
            json.WriteEndObject();
            return;
        }

        bool list = alwaysList || series.Count > 1;
        if (list)
        {
            json.WriteStartArray();
        }

        foreach (double value in series.Values)
        {
            if (words is null)
            {
                json.WriteNumberValue(value);
            }
            else
            {
                json.WriteStringValue(words[(int)value]);
            }
        }

        if (list)
        {
            json.WriteEndArray();
        }
    }

    private static NumberRange? RangeOf(Series series, bool logarithmic)
    {
        double from = series[0], to = series[series.Count - 1];
        var range = NumberRange.IsResolvable(from, to, series.Count, logarithmic)
            ? new NumberRange(from, to, series.Count, logarithmic) : null;
        return range is not null && Enumerable.Range(0, series.Count).All(index => range[index] == series[index]) ? range : null;
    }

    private static void WriteEnds(Utf8JsonWriter json, double from, double to)
    {
        json.WriteNumber("from", from);
        json.WriteNumber("to", to);
    }

    private static void WriteHeadways(Utf8JsonWriter json, InitialHeadways headways)
    {
        if (headways.Equilibrium)
        {
            json.WriteString("headway", "equilibrium");
            return;
        }

        json.WriteStartObject("headway");
        json.WriteNumber("min", headways.Min);
        json.WriteNumber("max", headways.Max);
        json.WriteEndObject();
    }

    private static void WriteReplicates(Utf8JsonWriter json, Replicates replicates)
    {
        if (replicates.Precision is not { } precision)
        {
            json.WriteNumber("replicates", replicates.Min);
            return;
        }

        json.WriteStartObject("replicates");
        json.WriteString("statistic", precision.Column);
        json.WriteNumber("relative_error", precision.RelativeError);
        json.WriteNumber("min", replicates.Min);
        json.WriteNumber("max", replicates.Max);
        json.WriteEndObject();
    }
}
