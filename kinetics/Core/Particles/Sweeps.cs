using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The sweeps of a <see cref="CollisionStep"/> under the paper's interaction, a <see cref="Row{TLanes, T}"/> at a time.
/// Every member is inlined into <see cref="Run"/>, so the fields become registers.
/// </summary>
/// <typeparam name="TLanes">The arithmetic of a vector.</typeparam>
/// <typeparam name="T">A vector.</typeparam>
/// <typeparam name="TPartial">Whether only a share of the vehicles takes part.</typeparam>
/// <typeparam name="TPerVehicle">Whether a vehicle's key decides Θ, and not its draw.</typeparam>
/// <typeparam name="TAligns">Whether μ is less than 1.</typeparam>
internal ref struct Sweeps<TLanes, T, TPartial, TPerVehicle, TAligns>
    where TLanes : ILanes<T>
    where TPartial : IChoice
    where TPerVehicle : IChoice
    where TAligns : IChoice
{
    private readonly ref double keys;
    private readonly Interaction<TLanes, T> interaction;
    private readonly T joinsBelow;
    private readonly T assistedBelow;

    // These change from sweep to sweep.
    private ref double source;
    private ref double target;
    private Draws<TLanes, T> draws;

    [MethodImpl(AggressiveInlining)]
    private Sweeps(in CollisionStep step, Vehicles vehicles, double share)
    {
        keys = ref MemoryMarshal.GetReference(vehicles.Keys);
        interaction = new(step.Scenario, step.DesiredHeadway);
        joinsBelow = Draws<TLanes, T>.Threshold(share);
        assistedBelow = Draws<TLanes, T>.Threshold((TPerVehicle.Holds ? 1 : share) * step.Scenario.P);
    }

    /// <summary>
    /// Makes the sweeps from one up to another, which a vehicle joins with the given probability. Returns the
    /// interactions.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static long Run(in CollisionStep step, Vehicles vehicles, long first, long end, double share)
    {
        var loop = new Sweeps<TLanes, T, TPartial, TPerVehicle, TAligns>(step, vehicles, share);
        long computed = 0;
        for (long sweep = first; sweep < end; sweep++)
        {
            vehicles.RepeatStartInPadding<TLanes, T>();
            computed += loop.Sweep(step, vehicles, sweep);
            vehicles.TakeNextHeadways();
        }

        return computed;
    }

    /// <summary>Makes one sweep, and returns how many vehicles joined it.</summary>
    [MethodImpl(AggressiveInlining)]
    private int Sweep(in CollisionStep step, Vehicles vehicles, long sweep)
    {
        source = ref MemoryMarshal.GetReference(vehicles.Headways);
        target = ref MemoryMarshal.GetReference(vehicles.NextHeadways);
        draws = new(step.DrawCounterIn(sweep));
        nuint count = (nuint)vehicles.Count;
        nuint leader = step.ShiftIn(sweep, count);
        int joined = 0;
        ulong lastJoined = 0;
        nuint row = 0;
        for (; row < count; row += Row<TLanes, T>.Length)
        {
            lastJoined = MeetRow(row, leader);
            joined += BitOperations.PopCount(lastJoined);
            leader = Row<TLanes, T>.Around(leader + Row<TLanes, T>.Length, count);
        }

        nuint lastRow = row - Row<TLanes, T>.Length;
        return TPartial.Holds ? joined - Row<TLanes, T>.InPadding(lastJoined, lastRow, count) : (int)count;
    }

    /// <summary>Takes a row of vehicles through their interactions, and returns a bit for each that joined.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly ulong MeetRow(nuint row, nuint leader)
    {
        var first = Begin(row, leader, vector: 0);
        if (Row<TLanes, T>.Vectors == 1)
        {
            return Finish(first, row, vector: 0);
        }

        var second = Begin(row, leader, vector: 1);
        var third = Begin(row, leader, vector: 2);
        var fourth = Begin(row, leader, vector: 3);
        return Finish(first, row, vector: 0)
            | Finish(second, row, vector: 1)
            | Finish(third, row, vector: 2)
            | Finish(fourth, row, vector: 3);
    }

    /// <summary>Starts what is slow to give its result: the hash and the division.</summary>
    [MethodImpl(AggressiveInlining)]
    private readonly Meeting Begin(nuint row, nuint leader, int vector)
    {
        T draw = draws.Of(Row<TLanes, T>.Load(ref keys, row, vector));
        T own = Row<TLanes, T>.Load(ref source, row, vector);
        T ahead = Row<TLanes, T>.Load(ref source, leader, vector);
        return new(draw, own, ahead, interaction.Following(own, ahead));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly ulong Finish(in Meeting meeting, nuint row, int vector)
    {
        // One draw serves both: its low half is η, and its high half decides Θ and who takes part.
        // A key is a uniform word too. It never changes, so a larger p only equips more vehicles.
        T draw = meeting.Draw;
        T lot = TPerVehicle.Holds ? Row<TLanes, T>.Load(ref keys, row, vector) : draw;
        T aim = interaction.Target<TAligns>(meeting.Leader);
        T controlled = interaction.Controlled(meeting.Own, meeting.Following, aim, lot, assistedBelow);
        T next = interaction.WithNoise(meeting.Own, controlled, Draws<TLanes, T>.OneToTwo(draw));
        if (!TPartial.Holds)
        {
            Row<TLanes, T>.Store(next, ref target, row, vector);
            return 0;
        }

        Row<TLanes, T>.Store(TLanes.SelectLess(draw, joinsBelow, next, meeting.Own), ref target, row, vector);
        return Row<TLanes, T>.Bits(TLanes.LessWords(draw, joinsBelow), vector);
    }

    /// <summary>The interactions of one vector, half done.</summary>
    [method: MethodImpl(AggressiveInlining)]
    private readonly struct Meeting(T draw, T own, T leader, T following)
    {
        public readonly T Draw = draw;
        public readonly T Own = own;
        public readonly T Leader = leader;
        public readonly T Following = following;
    }
}
