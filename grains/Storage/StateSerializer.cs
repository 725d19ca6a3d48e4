using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using FtlOrleans.Contracts;
using MessagePack;
using MessagePack.Resolvers;
using Orleans.Storage;

namespace FtlOrleans.Grains;

/// <summary>The one format of both stores: the MessagePack array [format version, CRC-32C of the record, record].</summary>
public sealed partial class StateSerializer : IGrainStorageSerializer
{
    public const int FormatVersion = 1;

    private static readonly MessagePackSerializerOptions Options =
        new(CompositeResolver.Create([new RunResultFormatter()], [Generated.Instance, BuiltinResolver.Instance]));

    public static byte[] Pack<T>(T record)
    {
        byte[] body = MessagePackSerializer.Serialize(record, Options);
        var output = new ArrayBufferWriter<byte>(16);
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(3);
        writer.Write(FormatVersion);
        writer.Write(Checksum(body));
        writer.Flush();
        return [.. output.WrittenSpan, .. body];
    }

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    public static T Unpack<T>(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var reader = new MessagePackReader(bytes);
            reader.ReadArrayHeader();
            int version = reader.ReadInt32();
            if (version > FormatVersion)
            {
                throw TooNew("The store", version);
            }

            return reader.ReadUInt32() == Checksum(bytes.Span[(int)reader.Consumed..])
                ? MessagePackSerializer.Deserialize<T>(ref reader, Options)
                : throw new InvalidDataException("its checksum does not match");
        }
        catch (Exception broken) when (broken is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("it cannot be decoded", broken);
        }
    }

    public static InfrastructureException TooNew(string store, int version) =>
        new($"{store} has format version {version}, and this ftl reads up to {FormatVersion}. It was left untouched: use a newer ftl.");

    // Providers see only packed records: one that fails to decode inside a provider would look like an outage.
    public BinaryData Serialize<T>(T? input) => new(((Packed)(object)input!).Bytes);

    public T Deserialize<T>(BinaryData input) => (T)(object)new Packed { Bytes = input.ToArray() };

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }

        foreach (byte rest in bytes)
        {
            crc = BitOperations.Crc32C(crc, rest);
        }

        return ~crc;
    }

    [GeneratedMessagePackResolver]
    internal sealed partial class Generated;
}
