using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;

namespace FtlOrleans.Kinetics.Core;

/// <summary>Brings values into cache a little at a time, while a loop is busy with others.</summary>
/// <remarks>
/// A prefetch is a hint that never faults. So it may run on past the values, and they need not be pinned.
/// </remarks>
[method: MethodImpl(MethodImplOptions.AggressiveInlining)]
internal unsafe ref struct Prefetcher(ReadOnlySpan<double> values)
{
    private const int BytesInCacheLine = 64;

    private byte* next = values.IsEmpty ? null : (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(values));

    /// <summary>Asks for the next few cache lines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Advance(int lines)
    {
        if (Sse.IsSupported && next is not null)
        {
            for (int line = 0; line < lines; line++)
            {
                Sse.Prefetch0(next + (line * BytesInCacheLine));
            }

            next += lines * BytesInCacheLine;
        }
    }
}
