using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>The three fields of the vehicles of a cell or a batch, and the loops that copy them unchecked.</summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly ref struct FieldColumns(ref double positions, ref double headways, ref double keys)
{
    private readonly ref double positions = ref positions;
    private readonly ref double headways = ref headways;
    private readonly ref double keys = ref keys;

    /// <summary>A batch is all its vehicles' positions, then their headways, then their keys.</summary>
    [MethodImpl(AggressiveInlining)]
    public static FieldColumns OfBatch(ReadOnlySpan<double> packed, int count)
    {
        ref double start = ref MemoryMarshal.GetReference(packed[..(Vehicles.Fields * count)]);
        return new(ref start, ref Unsafe.Add(ref start, count), ref Unsafe.Add(ref start, 2 * count));
    }

    /// <summary>Copies vehicles in one loop. On a fine mesh they are so few that three calls would cost more.</summary>
    [MethodImpl(AggressiveInlining)]
    public void CopyTo(FieldColumns target, int count)
    {
        if (Vector512.IsHardwareAccelerated && count >= Lanes512.Count)
        {
            CopyVectorsTo<Lanes512, Vector512<double>>(target, (nuint)count);
        }
        else if (Vector256.IsHardwareAccelerated && count >= Lanes256.Count)
        {
            CopyVectorsTo<Lanes256, Vector256<double>>(target, (nuint)count);
        }
        else if (count >= Lanes128.Count)
        {
            CopyVectorsTo<Lanes128, Vector128<double>>(target, (nuint)count);
        }
        else
        {
            CopyVectorsTo<ScalarLanes, double>(target, (nuint)count);
        }
    }

    /// <summary>
    /// Moves the vehicles at ascending indices into a batch, with their positions in the next cell. From the highest
    /// index down, each slot is filled with the last vehicle that is left.
    /// </summary>
    /// <param name="batch">Gets them.</param>
    /// <param name="indices">Which vehicles.</param>
    /// <param name="count">How many there are here.</param>
    /// <param name="keepsPositions">False where positions mean nothing. Their column then stays out of cache.</param>
    [MethodImpl(AggressiveInlining)]
    public void MoveTo(FieldColumns batch, ReadOnlySpan<int> indices, int count, bool keepsPositions)
    {
        // Writes are what limits this loop, and two vehicles share those to the batch.
        ref int slots = ref MemoryMarshal.GetReference(indices);
        nint last = count - 2;
        for (nint j = indices.Length - 2; j >= 0; j -= 2, last -= 2)
        {
            nint lower = Unsafe.Add(ref slots, j);
            nint upper = Unsafe.Add(ref slots, j + 1);
            var nextPositions = Vector128<double>.Zero;
            if (keepsPositions)
            {
                nextPositions = TakeOutTwo(ref positions, lower, upper, last) - Vector128<double>.One;
            }

            nextPositions.StoreUnsafe(ref batch.positions, (nuint)j);
            TakeOutTwo(ref headways, lower, upper, last).StoreUnsafe(ref batch.headways, (nuint)j);
            TakeOutTwo(ref keys, lower, upper, last).StoreUnsafe(ref batch.keys, (nuint)j);
        }

        if (int.IsOddInteger(indices.Length))
        {
            last = count - indices.Length;
            batch.positions = keepsPositions ? TakeOut(ref positions, indices[0], last) - 1 : 0;
            batch.headways = TakeOut(ref headways, indices[0], last);
            batch.keys = TakeOut(ref keys, indices[0], last);
        }
    }

    /// <summary>Returns the value in a slot of a column, and puts the last one in its place.</summary>
    [MethodImpl(AggressiveInlining)]
    private static double TakeOut(ref double column, nint slot, nint last)
    {
        double value = Unsafe.Add(ref column, slot);
        Unsafe.Add(ref column, slot) = Unsafe.Add(ref column, last);
        return value;
    }

    /// <summary>As <see cref="TakeOut"/> of the upper slot, and then of the lower.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector128<double> TakeOutTwo(ref double column, nint lower, nint upper, nint lastButOne)
    {
        var values = Vector128.Create(Unsafe.Add(ref column, lower), Unsafe.Add(ref column, upper));

        // As words, these copies leave the vector unit's ports to the rest.
        ref long words = ref Unsafe.As<double, long>(ref column);
        Unsafe.Add(ref words, upper) = Unsafe.Add(ref words, lastButOne + 1);
        Unsafe.Add(ref words, lower) = Unsafe.Add(ref words, lastButOne);
        return values;
    }

    [MethodImpl(AggressiveInlining)]
    private void CopyVectorsTo<TLanes, T>(FieldColumns target, nuint count)
        where TLanes : ILanes<T>
    {
        nuint lastVector = count - (nuint)TLanes.Count;
        for (nuint next = 0; next < count; next += (nuint)TLanes.Count)
        {
            // The last vector overlaps the one before it, and so reads nothing past the batch.
            nuint i = Math.Min(next, lastVector);
            TLanes.Store(TLanes.Load(ref positions, i), ref target.positions, i);
            TLanes.Store(TLanes.Load(ref headways, i), ref target.headways, i);
            TLanes.Store(TLanes.Load(ref keys, i), ref target.keys, i);
        }
    }
}
