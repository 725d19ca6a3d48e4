using System.Buffers;
using System.Buffers.Binary;
using System.Security.Cryptography;
using System.Text;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// What identifies a point's runs in every sweep: 128 bits of SHA-256 over the numerics version and the inputs that its
/// solver uses. Stored runs are found by it, so the bytes hashed for a given version must never change.
/// </summary>
public readonly record struct PointKey(UInt128 Hash)
{
    [ThreadStatic]
    private static ArrayBufferWriter<byte>? buffer;

    public static PointKey Of(Scenario scenario, int numericsVersion)
    {
        var bytes = buffer ??= new();
        bytes.ResetWrittenCount();
        var uses = scenario.UsedInputs();

        void Word(ulong word)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.GetSpan(8), word);
            bytes.Advance(8);
        }

        void Add(Inputs input, params ReadOnlySpan<double> values)
        {
            if (uses.HasFlag(input))
            {
                Word((ulong)input);
                foreach (double value in values)
                {
                    // Adding 0 turns −0 into 0.
                    Word(BitConverter.DoubleToUInt64Bits(value + 0.0));
                }
            }
        }

        void AddStart(Inputs input, double density, InitialHeadways headways) =>
            Add(input, density, headways.Min, headways.Max, headways.Equilibrium ? 1 : 0);

        Word((ulong)numericsVersion);
        Word((ulong)scenario.Solver.Length);
        Encoding.UTF8.GetBytes(scenario.Solver, bytes);
        Add(Inputs.P, scenario.P);
        Add(Inputs.Mu, scenario.Mu);
        Add(Inputs.A, scenario.A);
        Add(Inputs.Nu, scenario.Nu);
        Add(Inputs.Sigma2, scenario.Sigma2);
        Add(Inputs.Knudsen, scenario.Knudsen);
        AddStart(Inputs.Density, scenario.Density, scenario.Headways);
        Add(Inputs.Road, scenario.Road.From, scenario.Road.To, (int)scenario.Road.Boundary, scenario.Cells, scenario.Blocks.Length);
        foreach (var block in scenario.Blocks)
        {
            Add(Inputs.Road, block.From, block.To);
            AddStart(Inputs.Road, block.Density, block.Headways);
        }

        Add(Inputs.Particles, scenario.Particles, scenario.Seed >> 32, (uint)scenario.Seed);
        Add(Inputs.Scheme, (int)scenario.Scheme);
        Add(Inputs.Closure, (int)scenario.Closure);
        Add(Inputs.None, scenario.Times);

        Span<byte> hash = stackalloc byte[SHA256.HashSizeInBytes];
        SHA256.HashData(bytes.WrittenSpan, hash);
        return new(BinaryPrimitives.ReadUInt128BigEndian(hash));
    }

    /// <summary>The key of one replicate, in the store and among the grains.</summary>
    public string Run(int replicate) => $"{Hash:x32}-{replicate}";
}
