using FtlOrleans.Kinetics.Core;
using MessagePack;
using MessagePack.Formatters;

namespace FtlOrleans.Grains;

/// <summary>
/// Stores a result as [collisions, headway range, speed range, [[statistics, profile, headways, speeds], …]].
/// </summary>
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
        double headwayRange = reader.ReadDouble();
        double speedRange = reader.ReadDouble();
        var observations = new Observation[reader.ReadArrayHeader()];
        for (int i = 0; i < observations.Length; i++)
        {
            reader.ReadArrayHeader();
            double[] statistics = Read(ref reader);
            double[] profile = Read(ref reader);
            double[] headways = Read(ref reader);
            double[] speeds = Read(ref reader);
            observations[i] = new(statistics, profile, headways, speeds);
        }

        return new(new Bins(headwayRange, speedRange), observations, collisions);
    }

    /// <summary>Whole numbers go as integers, which makes a histogram of counts a ninth of the size.</summary>
    private static void Write(ref MessagePackWriter writer, double[] values)
    {
        writer.WriteArrayHeader(values.Length);
        foreach (double value in values)
        {
            // Compared by bits, so that −0 stays a double.
            bool isWhole = BitConverter.DoubleToUInt64Bits((uint)value) == BitConverter.DoubleToUInt64Bits(value);
            if (isWhole)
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
