using FtlOrleans.Kinetics.Core;
using MessagePack;
using MessagePack.Formatters;

namespace FtlOrleans.Grains;

/// <summary>A result as [collisions, headway range, speed range, [[statistics, profile, headways, speeds], …]].</summary>
internal sealed class RunResultFormatter : IMessagePackFormatter<RunResult?>
{
    public void Serialize(ref MessagePackWriter writer, RunResult? value, MessagePackSerializerOptions options)
    {
        if (value is null)
        {
            writer.WriteNil();
            return;
        }

        writer.WriteArrayHeader(4);
        writer.Write(value.Collisions);
        writer.Write(value.Bins.HeadwayRange);
        writer.Write(value.Bins.SpeedRange);
        writer.WriteArrayHeader(value.Observations.Length);
        foreach (var observation in value.Observations)
        {
            writer.WriteArrayHeader(4);
            Write(ref writer, observation.Statistics);
            Write(ref writer, observation.Profile);
            Write(ref writer, observation.Headways);
            Write(ref writer, observation.Speeds);
        }
    }

    public RunResult? Deserialize(ref MessagePackReader reader, MessagePackSerializerOptions options)
    {
        if (reader.TryReadNil())
        {
            return null;
        }

        reader.ReadArrayHeader();
        long collisions = reader.ReadInt64();
        var bins = new Bins(reader.ReadDouble(), reader.ReadDouble());
        var observations = new Observation[reader.ReadArrayHeader()];
        for (int i = 0; i < observations.Length; i++)
        {
            reader.ReadArrayHeader();
            observations[i] = new(Read(ref reader), Read(ref reader), Read(ref reader), Read(ref reader));
        }

        return new(bins, observations, collisions);
    }

    /// <summary>Whole numbers go as integers, which makes a histogram of counts a ninth of the size.</summary>
    private static void Write(ref MessagePackWriter writer, double[] values)
    {
        writer.WriteArrayHeader(values.Length);
        foreach (double value in values)
        {
            if (BitConverter.DoubleToUInt64Bits((uint)value) == BitConverter.DoubleToUInt64Bits(value))
            {
                writer.Write((uint)value);
            }
            else
            {
                writer.Write(value);
            }
        }
    }

    private static double[] Read(ref MessagePackReader reader)
    {
        var values = new double[reader.ReadArrayHeader()];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = reader.ReadDouble();
        }

        return values;
    }
}
