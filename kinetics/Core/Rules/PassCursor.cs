using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// All of a compiled loop that is not the formula: it walks a <see cref="Pass"/> one row at a time, gives the
/// variables of each vector there, and takes the results. Its pairs and draws are those of the built-in rule.
/// Every member is inlined, so its fields become registers, and what a formula does not read is never computed.
/// </summary>
internal ref struct PassCursor<TLanes, T>
    where TLanes : ILanes<T>
{
    private readonly ref double source;
    private readonly ref double target;
    private readonly ref double keys;
    private readonly nuint count;
    private readonly nuint rowLength;
    private readonly Draws<TLanes, T> draws;
    private readonly Draws<TLanes, T> furtherDraws;
    private readonly T joinsBelow;
    private readonly T assistedBelow;
    private readonly T noiseSpan;
    private readonly T noiseStart;
    private readonly T largest;

    /// <summary>Added to the bits of a number past the largest, this carries into the sign bit.</summary>
    private readonly T headroom;

    private nuint index;
    private nuint leader;
    private T suspects;
    private int joined;
    private int discarded;
    private ulong lastJoined;
    private ulong lastDiscarded;

    [MethodImpl(AggressiveInlining)]
    public PassCursor(in Pass pass, int rowLength)
    {
        source = ref MemoryMarshal.GetReference(pass.Vehicles.Headways);
        target = ref MemoryMarshal.GetReference(pass.Vehicles.NextHeadways);
        keys = ref MemoryMarshal.GetReference(pass.Vehicles.Keys);
        count = (nuint)pass.Vehicles.Count;
        draws = new(pass.DrawCounter);
        furtherDraws = new(Noise.Derive(pass.DrawCounter, 0));
        joinsBelow = Draws<TLanes, T>.Threshold(pass.Share);
        assistedBelow = Draws<TLanes, T>.Threshold(pass.AssistedShare);
        noiseSpan = TLanes.All(2 * pass.NoiseBound);
        noiseStart = TLanes.All(-3 * pass.NoiseBound);
        largest = TLanes.All(pass.Largest);
        headroom = TLanes.All((long.MaxValue - pass.Largest.Bits()).AsLane());
        this.rowLength = (nuint)rowLength;
        leader = pass.Shift;
        suspects = TLanes.All(0);
    }

    [MethodImpl(AggressiveInlining)]
    public static T Hoisted(in Pass pass, int place) => TLanes.All(pass.Hoisted[place]);

    /// <summary>The variables of one vehicle of a pass, for a cursor of one lane.</summary>
    public static Variables VariablesOf(in Pass pass, int vehicle, PassOptions options)
    {
        var cursor = new PassCursor<ScalarLanes, double>(pass, rowLength: 1) { index = (nuint)vehicle };
        cursor.leader = (cursor.index + pass.Shift) % cursor.count;
        double draw = cursor.Draw(vector: 0);
        double lot = options.HasFlag(PassOptions.PerVehicle) ? cursor.Key(vector: 0) : draw;
        return new(
            cursor.State(vector: 0),
            cursor.Leader(vector: 0),
            Theta: cursor.ByTheta(lot, assisted: 1, unassisted: 0),
            Eta: cursor.Eta(draw),
            Uniform: cursor.Uniform(vector: 0));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T Key(int vector) => Row<TLanes, T>.Load(ref keys, index, vector);

    /// <summary>A draw's low half is η, and its high half decides Θ and who takes part.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T Draw(int vector) => draws.Of(Key(vector));

    [MethodImpl(AggressiveInlining)]
    public readonly T State(int vector) => Row<TLanes, T>.Load(ref source, index, vector);

    [MethodImpl(AggressiveInlining)]
    public readonly T Leader(int vector) => Row<TLanes, T>.Load(ref source, leader, vector);

    [MethodImpl(AggressiveInlining)]
    public readonly T Uniform(int vector) => furtherDraws.Uniform(Key(vector));

    [MethodImpl(AggressiveInlining)]
    public readonly T Eta(T draw) => TLanes.MultiplyAdd(Draws<TLanes, T>.OneToTwo(draw), noiseSpan, noiseStart);

    /// <summary>One value or the other, as the lot decides Θ. That is a vehicle's draw, or its key.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly T ByTheta(T lot, T assisted, T unassisted) =>
        TLanes.SelectLess(lot, assistedBelow, assisted, unassisted);

    /// <summary>The result for the vehicles that join a partial sweep, and the old state for the others.</summary>
    [MethodImpl(AggressiveInlining)]
    public T OnlyJoined(T result, T draw, int vector)
    {
        T next = TLanes.SelectLess(draw, joinsBelow, result, State(vector));
        ulong bits = Row<TLanes, T>.Bits(TLanes.LessWords(draw, joinsBelow), vector);
        lastJoined = vector == 0 ? bits : lastJoined | bits;
        joined += BitOperations.PopCount(bits);
        return next;
    }

    /// <summary>The old state in place of a result that is out of range. A NaN stays.</summary>
    [MethodImpl(AggressiveInlining)]
    public T OnlyInRange(T result, int vector)
    {
        T isOutside = TLanes.Or(TLanes.Less(result, TLanes.All(0)), TLanes.Less(largest, result));
        ulong bits = Row<TLanes, T>.Bits(isOutside, vector);
        lastDiscarded = vector == 0 ? bits : lastDiscarded | bits;
        discarded += BitOperations.PopCount(bits);
        return TLanes.Select(isOutside, State(vector), result);
    }

    [MethodImpl(AggressiveInlining)]
    public void Store(T result, int vector)
    {
        // One sign bit or the other is set for a number that is negative, too large or NaN.
        suspects = TLanes.Or(suspects, TLanes.Or(result, TLanes.AddWords(result, headroom)));
        Row<TLanes, T>.Store(result, ref target, index, vector);
    }

    /// <summary>Goes on to the next row, and says whether any vehicle is left for it.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool NextRow()
    {
        index += rowLength;
        leader = Row<TLanes, T>.Around(leader + rowLength, count);
        return index < count;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly PassOutcome Outcome()
    {
        nuint lastRow = index - rowLength;
        return new(
            joined - Row<TLanes, T>.InPadding(lastJoined, lastRow, count),
            discarded - Row<TLanes, T>.InPadding(lastDiscarded, lastRow, count),
            IsSuspect: TLanes.MaskBits(suspects) != 0);
    }
}
