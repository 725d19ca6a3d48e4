using System.Buffers;
using System.Buffers.Binary;
using System.Numerics;
using FtlOrleans.Contracts;
using MessagePack;
using MessagePack.Resolvers;

namespace FtlOrleans.Grains;

/// <summary>
/// The one format of both stores: the MessagePack array [format version, CRC-32C of the record, record].
/// </summary>
public static partial class StateSerializer
{
    public const int FormatVersion = 1;

    private const int EnvelopeLength = 3;

    private static readonly MessagePackSerializerOptions Options =
        new(CompositeResolver.Create([new RunResultFormatter()], [Generated.Instance, BuiltinResolver.Instance]));

    internal static byte[] Pack<T>(T record)
    {
        byte[] body = MessagePackSerializer.Serialize(record, Options);
        var output = new ArrayBufferWriter<byte>(16);
        var writer = new MessagePackWriter(output);
        writer.WriteArrayHeader(EnvelopeLength);
        writer.Write(FormatVersion);
        writer.Write(Checksum(body));
        writer.Flush();
        return [.. output.WrittenSpan, .. body];
    }

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    internal static T Unpack<T>(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            var reader = new MessagePackReader(bytes);

            // A newer format shows in the store's own version, which is checked on opening. Here it can only be damage.
            if (reader.ReadArrayHeader() != EnvelopeLength || reader.ReadInt32() != FormatVersion)
            {
                throw new InvalidDataException("it does not start as a record does");
            }

            uint checksum = reader.ReadUInt32();
            if (checksum != Checksum(bytes.Span[(int)reader.Consumed..]))
            {
                throw new InvalidDataException("its checksum does not match");
            }

            return MessagePackSerializer.Deserialize<T>(ref reader, Options);
        }
        catch (Exception broken)
            when (broken is MessagePackSerializationException or EndOfStreamException or OverflowException)
        {
            throw new InvalidDataException("it cannot be decoded", broken);
        }
    }

    /// <summary>The error for a store that a later release has written.</summary>
    public static InfrastructureException TooNew(string store, int version) => new(
        $"{store} has format version {version}, and this ftl reads up to {FormatVersion}. "
        + "It was left untouched: use a newer ftl.");

    private static uint Checksum(ReadOnlySpan<byte> bytes)
    {
        uint crc = uint.MaxValue;
        while (bytes.Length >= sizeof(ulong))
        {
            crc = BitOperations.Crc32C(crc, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
            bytes = bytes[sizeof(ulong)..];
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
