using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// All of a compiled loop that is not the formula: it walks a <see cref="Pass"/> one vector at a time, gives the
/// variables there, and takes the result. Its pairs and draws are those of the built-in <see cref="CollisionStep"/>.
/// Every member is inlined, so its fields become registers, and what a formula does not read is never computed.
/// </summary>
internal ref struct PassCursor<TLanes, T>
    where TLanes : ILanes<T>
{
    private readonly ref double source;
    private readonly ref double target;
    private readonly ref double keys;
    private readonly nuint count;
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
    private nuint stop;
    private T draw;
    private T suspects;
    private int joined;
    private int discarded;
    private ulong lastJoined;
    private ulong lastDiscarded;

    [MethodImpl(AggressiveInlining)]
    public PassCursor(in Pass pass)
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
        leader = pass.Shift;
        stop = count - pass.Shift;
        draw = TLanes.All(0);
        suspects = TLanes.All(0);
    }

    [MethodImpl(AggressiveInlining)]
    public static T Hoisted(in Pass pass, int place) => TLanes.All(pass.Hoisted[place]);

    /// <summary>The variables of one vehicle of a pass, for a cursor of one lane.</summary>
    public static Variables VariablesOf(in Pass pass, int vehicle, PassOptions options)
    {
        var cursor = new PassCursor<ScalarLanes, double>(pass) { index = (nuint)vehicle };
        cursor.leader = (cursor.index + pass.Shift) % cursor.count;
        cursor.Draw();
        double assisted = options.HasFlag(PassOptions.PerVehicle) ? cursor.AssistedByKey() : cursor.AssistedByDraw();
        return new(
            cursor.State(),
            cursor.Leader(),
            Theta: ScalarLanes.Select(assisted, 1, 0),
            Eta: cursor.Eta(),
            Uniform: cursor.Uniform());
    }

    /// <summary>Begins a vector. A draw's low half is η, and its high half decides Θ and who takes part.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Draw() => draw = draws.Of(TLanes.Load(ref keys, index));

    [MethodImpl(AggressiveInlining)]
    public readonly T State() => TLanes.Load(ref source, index);

    [MethodImpl(AggressiveInlining)]
    public readonly T Leader() => TLanes.Load(ref source, leader);

    [MethodImpl(AggressiveInlining)]
    public readonly T AssistedByDraw() => TLanes.LessWords(draw, assistedBelow);

    [MethodImpl(AggressiveInlining)]
    public readonly T AssistedByKey() => TLanes.LessWords(TLanes.Load(ref keys, index), assistedBelow);

    [MethodImpl(AggressiveInlining)]
    public readonly T Eta() => TLanes.MultiplyAdd(Draws<TLanes, T>.OneToTwo(draw), noiseSpan, noiseStart);

    [MethodImpl(AggressiveInlining)]
    public readonly T Uniform() => furtherDraws.Uniform(TLanes.Load(ref keys, index));

    /// <summary>The result for the vehicles that join a partial sweep, and the old state for the others.</summary>
    [MethodImpl(AggressiveInlining)]
    public T OnlyJoined(T result)
    {
        T joins = TLanes.LessWords(draw, joinsBelow);
        lastJoined = TLanes.MaskBits(joins);
        joined += BitOperations.PopCount(lastJoined);
        return TLanes.Select(joins, result, State());
    }

    /// <summary>The old state in place of a result that is out of range. A NaN stays.</summary>
    [MethodImpl(AggressiveInlining)]
    public T OnlyInRange(T result)
    {
        T isOutside = TLanes.Or(TLanes.Less(result, TLanes.All(0)), TLanes.Less(largest, result));
        lastDiscarded = TLanes.MaskBits(isOutside);
        discarded += BitOperations.PopCount(lastDiscarded);
        return TLanes.Select(isOutside, State(), result);
    }

    /// <summary>Ends a vector, and says whether another follows before the leaders reach the column's end.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Store(T result)
    {
        // One sign bit or the other is set for a number that is negative, too large or NaN.
        suspects = TLanes.Or(suspects, TLanes.Or(result, TLanes.AddWords(result, headroom)));
        TLanes.Store(result, ref target, index);
        index += (nuint)TLanes.Count;
        leader += (nuint)TLanes.Count;
        return index < stop;
    }

    /// <summary>Goes on with leaders from the start of the column, and says whether any vehicle is left.</summary>
    [MethodImpl(AggressiveInlining)]
    public bool Wrap()
    {
        stop = count;
        leader -= count;
        return index < count;
    }

    [MethodImpl(AggressiveInlining)]
    public readonly PassOutcome Outcome()
    {
        // The last vector may have run into the padding, whose lanes are no vehicles.
        int vehiclesInLast = TLanes.Count - (int)(index - count);
        return new(
            joined - BitOperations.PopCount(lastJoined >> vehiclesInLast),
            discarded - BitOperations.PopCount(lastDiscarded >> vehiclesInLast),
            IsSuspect: TLanes.MaskBits(suspects) != 0);
    }
}
