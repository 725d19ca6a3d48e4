using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// What identifies a point's runs in every sweep: 128 bits of SHA-256 over the numerics version, the solver, each
/// parameter that it reads, any rule and desired headway of the spec's own, and the times. Stored runs are found by it,
/// so the bytes hashed must never change.
/// </summary>
public readonly record struct PointKey(UInt128 Hash)
{
    private const ulong TimesTag = 0;

    // Far above the tags of the table of parameters.
    private const ulong RuleTag = 1UL << 62;
    private const ulong DesiredHeadwayTag = 1UL << 63;

    private static readonly Parameter[] InTagOrder =
        [.. Parameter.All.Where(parameter => parameter.KeyTag is not null).OrderBy(parameter => parameter.KeyTag)];

    [ThreadStatic]
    private static ArrayBufferWriter<byte>? buffer;

    public static PointKey Of(Scenario scenario, int numericsVersion)
    {
        buffer ??= new();
        buffer.ResetWrittenCount();
        WriteWord(buffer, (ulong)numericsVersion);
        WriteWord(buffer, (ulong)scenario.Solver.Name.Length);
        Encoding.UTF8.GetBytes(scenario.Solver.Name, buffer);
        foreach (var parameter in InTagOrder)
        {
            bool isWritten = parameter.IsAlwaysWritten || scenario[parameter] != parameter.Default;
            if (isWritten && scenario.Uses(parameter))
            {
                WriteParameter(buffer, parameter, scenario);
            }
        }

        WriteOwnModel(buffer, scenario);
        WriteTagged(buffer, TimesTag, scenario.Times);
        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(buffer.WrittenSpan, hash);
        return new(BinaryPrimitives.ReadUInt128BigEndian(hash));
    }

    /// <summary>The key of one replicate, in the store and among the grains.</summary>
    public string Run(int replicate) => $"{Hash:x32}-{replicate}";

    /// <summary>Takes apart what <see cref="Run"/> gives.</summary>
    public static bool TryParseRun(ReadOnlySpan<char> key, out PointKey point, out int replicate)
    {
        int dash = Math.Max(0, key.IndexOf('-'));
        bool isHash = UInt128.TryParse(key[..dash], NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var hash);
        point = new(hash);
        replicate = 0;
        return isHash && int.TryParse(key[(dash + 1)..], CultureInfo.InvariantCulture, out replicate);
    }

    /// <summary>Three parameters bring along inputs that cannot be swept. Any other is its tag and its value.</summary>
    private static void WriteParameter(ArrayBufferWriter<byte> bytes, Parameter parameter, Scenario scenario)
    {
        ulong tag = parameter.KeyTag!.Value;
        if (parameter == Parameter.Rho)
        {
            WriteStart(bytes, tag, scenario.Density, scenario.Headways);
        }
        else if (parameter == Parameter.Cells)
        {
            WriteRoad(bytes, tag, scenario);
        }
        else if (parameter == Parameter.Particles)
        {
            WriteTagged(bytes, tag, scenario.Particles, scenario.Seed >> 32, (uint)scenario.Seed);
        }
        else
        {
            WriteTagged(bytes, tag, scenario[parameter]);
        }
    }

    /// <summary>A formula writes the value of each parameter that it names in place of the name.</summary>
    private static void WriteOwnModel(ArrayBufferWriter<byte> bytes, Scenario scenario)
    {
        if (scenario.Rule is { } rule)
        {
            WriteWord(bytes, RuleTag);
            rule.WriteKey(bytes, scenario.Values);
        }

        if (scenario.DesiredHeadway is { } desiredHeadway)
        {
            WriteWord(bytes, DesiredHeadwayTag);
            desiredHeadway.WriteKey(bytes, scenario.Values);
        }
    }

    private static void WriteRoad(ArrayBufferWriter<byte> bytes, ulong tag, Scenario scenario)
    {
        var road = scenario.Road;
        WriteTagged(bytes, tag, road.From, road.To, (int)road.Boundary, scenario.Cells, scenario.Blocks.Length);
        foreach (var block in scenario.Blocks)
        {
            WriteTagged(bytes, tag, block.From, block.To);
            WriteStart(bytes, tag, block.Density, block.Headways);
        }
    }

    private static void WriteStart(ArrayBufferWriter<byte> bytes, ulong tag, double density, InitialHeadways start) =>
        WriteTagged(bytes, tag, density, start.Min, start.Max, start.Equilibrium ? 1 : 0);

    private static void WriteTagged(ArrayBufferWriter<byte> bytes, ulong tag, params ReadOnlySpan<double> values)
    {
        WriteWord(bytes, tag);
        foreach (double value in values)
        {
            // Adding 0 turns −0 into 0.
            WriteWord(bytes, BitConverter.DoubleToUInt64Bits(value + 0.0));
        }
    }

    private static void WriteWord(ArrayBufferWriter<byte> bytes, ulong word)
    {
        BinaryPrimitives.WriteUInt64LittleEndian(bytes.GetSpan(sizeof(ulong)), word);
        bytes.Advance(sizeof(ulong));
    }
}
