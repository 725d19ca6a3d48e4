using System.Buffers;
using System.Text;
using System.Text.Json;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Writes a design as the one spec that stands for all its spellings. Stores keep this text and sweeps' ids are hashed
/// from it, so what it writes for a given design must never change.
/// </summary>
internal static partial class CanonicalJson
{
    /// <summary>
    /// The most values that are always listed. More are written as a range if they form one, however they were typed.
    /// </summary>
    private const int LongestList = 100;

    /// <summary>The text, all in ASCII, or null if it is too large to be read again.</summary>
    public static string? Write(Design design)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(bytes);
        WriteDesign(json, design);
        json.Flush();

        // Commas part the values, so there is one value more than there are commas.
        var text = bytes.WrittenSpan;
        bool fits = text.Length <= Limits.SpecBytes && text.Count((byte)',') < Limits.TypedValues;
        return fits ? Encoding.ASCII.GetString(text) : null;
    }

    private static void WriteDesign(Utf8JsonWriter json, Design design)
    {
        var shared = design.Shared;
        var written = Array.FindAll(design.Parameters, design.Writes);
        json.WriteStartObject();
        json.WriteString("name", design.Name);
        WriteAxes(json, written.Where(axis => !axis.IsOwn && !design.IsOverridden(axis)), design.TopLevel);
        WriteOwnModel(json, design);
        string startKey = StartReader.KeyOf(shared);
        if (design.Headways is { } headways)
        {
            WriteStart(json, startKey, headways);
        }

        WriteRoad(json, shared.Road);
        WriteMaps(json, "initial", shared.Blocks, block => WriteBlock(json, block, startKey));
        WriteTimes(json, shared.Times);
        WriteReplicates(json, design.Replicates);
        json.WriteNumber("seed", shared.Seed);
        if (design.ChecksMesh)
        {
            json.WriteBoolean("mesh_check", true);
        }

        if (design.IsSampled)
        {
            json.WriteNumber("samples", design.Samples);
        }

        WriteMaps(json, "cases", design.Cases, axes => WriteCase(json, written, axes));
        json.WriteEndObject();
    }

    /// <summary>Writes a list with one map for each item, or nothing if there are none.</summary>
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

    private static void WriteCase(Utf8JsonWriter json, Parameter[] written, Axes axes)
    {
        WriteAxes(json, written, axes);
        axes.Labels.Write(json);
    }

    private static void WriteAxes(Utf8JsonWriter json, IEnumerable<Parameter> written, Axes axes)
    {
        foreach (var axis in written)
        {
            if (axes[axis] is { } series)
            {
                json.WritePropertyName(axis.Name);
                WriteSeries(json, series, axis.Words);
            }
        }
    }

    private static void WriteSeries(Utf8JsonWriter json, Series series, IReadOnlyList<string>? words)
    {
        if (series.Uncertain is { } uncertain)
        {
            WriteDistribution(json, uncertain);
        }
        else if (series.Count == 1)
        {
            WriteValue(json, series[0], words);
        }
        else
        {
            WriteRangeOrList(json, series, words);
        }
    }

    private static void WriteDistribution(Utf8JsonWriter json, UncertainInput input)
    {
        json.WriteStartObject();
        json.WriteStartArray(input.ShapeName);
        json.WriteNumberValue(input.Distribution.Numbers.First);
        json.WriteNumberValue(input.Distribution.Numbers.Second);
        json.WriteEndArray();
        if (input.Min is { } min)
        {
            json.WriteNumber("min", min);
        }

        if (input.Max is { } max)
        {
            json.WriteNumber("max", max);
        }

        json.WriteEndObject();
    }

    /// <summary>Unlike an axis, a single time is written as a list too.</summary>
    private static void WriteTimes(Utf8JsonWriter json, double[] times)
    {
        json.WritePropertyName("times");
        WriteRangeOrList(json, new Series(place: default, times), words: null);
    }

    private static void WriteRangeOrList(Utf8JsonWriter json, Series series, IReadOnlyList<string>? words)
    {
        if (series.Count > LongestList && AsRange(series) is { } range)
        {
            WriteRange(json, range);
            return;
        }

        json.WriteStartArray();
        foreach (double value in series.Values)
        {
            WriteValue(json, value, words);
        }

        json.WriteEndArray();
    }

    private static void WriteValue(Utf8JsonWriter json, double value, IReadOnlyList<string>? words)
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

    /// <summary>The range that has exactly these values, or null if there is none.</summary>
    private static NumberRange? AsRange(Series series) =>
        series.Range ?? AsRange(series, logarithmic: false) ?? AsRange(series, logarithmic: true);

    private static NumberRange? AsRange(Series series, bool logarithmic)
    {
        double from = series[0];
        double to = series[series.Count - 1];
        if (!NumberRange.IsResolvable(from, to, series.Count, logarithmic))
        {
            return null;
        }

        var range = new NumberRange(from, to, series.Count, logarithmic);
        bool matches = Enumerable.Range(0, series.Count).All(index => range[index] == series[index]);
        return matches ? range : null;
    }

    private static void WriteRange(Utf8JsonWriter json, NumberRange range)
    {
        json.WriteStartObject();
        WriteEnds(json, range.From, range.To);
        json.WriteNumber("count", range.Count);
        json.WriteString("scale", range.Logarithmic ? "log" : "linear");
        json.WriteEndObject();
    }

    private static void WriteRoad(Utf8JsonWriter json, Road road)
    {
        json.WriteStartObject("road");
        WriteEnds(json, road.From, road.To);
        json.WriteString("boundary", Vocabulary.Boundaries.Names[(int)road.Boundary]);
        json.WriteEndObject();
    }

    private static void WriteBlock(Utf8JsonWriter json, Block block, string startKey)
    {
        WriteEnds(json, block.From, block.To);
        json.WriteNumber("rho", block.Density);
        if (block.Headways != InitialHeadways.Unset)
        {
            WriteStart(json, startKey, block.Headways);
        }
    }

    private static void WriteEnds(Utf8JsonWriter json, double from, double to)
    {
        json.WriteNumber("from", from);
        json.WriteNumber("to", to);
    }

    private static void WriteStart(Utf8JsonWriter json, string key, InitialHeadways headways)
    {
        if (headways.Equilibrium)
        {
            json.WriteString(key, "equilibrium");
            return;
        }

        json.WriteStartObject(key);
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
