using System.Reflection.Emit;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Writes the loop of one formula for one vector width. Each term becomes a local and one call, which the runtime's
/// compiler inlines into vector instructions. Nothing is fused or reordered, so the bits are those of
/// <see cref="Formula.Evaluate"/>. The code is, in effect:
/// <code>
/// var cursor = new PassCursor(pass, rowLength);
/// (the hoisted values, in every lane)
/// do
/// {
///     draw = cursor.Draw();
///     (the terms that depend on the vehicle)
///     cursor.Store(cursor.OnlyInRange(cursor.OnlyJoined(result)));
/// }
/// while (cursor.NextRow());
/// return cursor.Outcome();
/// </code>
/// Where a <see cref="Row{TLanes, T}"/> has several vectors, each line in the loop is written for two side by side.
/// </summary>
internal sealed class LoopEmitter<TLanes, T>
    where TLanes : ILanes<T>
{
    /// <summary>The terms of more vectors than this would not fit the registers.</summary>
    private const int MostVectors = 2;

    /// <summary>A longer loop overlaps within one vector, and doubling it would strain the compiler.</summary>
    private const int MostTermsForTwoVectors = 40;

    private readonly CompiledFormula compiled;
    private readonly PassOptions options;
    private readonly Term[] terms;
    private readonly int[] linesInLoop;
    private readonly DynamicMethod method;
    private readonly ILGenerator code;
    private readonly LocalBuilder cursor;

    /// <summary>The hoisted values, by their place.</summary>
    private readonly Dictionary<int, LocalBuilder> hoisted = [];

    /// <summary>The values in the loop, by their line and vector. A comparison's is its mask.</summary>
    private readonly Dictionary<(int Line, int Vector), LocalBuilder> values = [];

    /// <summary>The draws, one for each vector of a row.</summary>
    private readonly LocalBuilder[] draws;

    public LoopEmitter(CompiledFormula compiled, PassOptions options)
    {
        this.compiled = compiled;
        this.options = options;
        terms = [.. compiled.Formula.Terms];
        linesInLoop = [.. Enumerable.Range(0, terms.Length).Where(IsInLoop)];
        int mostVectors = linesInLoop.Length <= MostTermsForTwoVectors ? MostVectors : 1;
        draws = new LocalBuilder[Math.Min(mostVectors, Row<TLanes, T>.Vectors)];
        Type[] arguments = [typeof(Pass).MakeByRefType()];
        method = new("Rule", typeof(PassOutcome), arguments, typeof(Pass).Module, skipVisibility: true);
        code = method.GetILGenerator();
        cursor = code.DeclareLocal(typeof(PassCursor<TLanes, T>));
    }

    public CompiledLoop Emit()
    {
        int result = terms.Length - 1;
        int[] read = [.. linesInLoop.SelectMany(line => terms[line].Operands).Append(result).Distinct()];
        code.Emit(OpCodes.Ldloca, cursor);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Ldc_I4, draws.Length * TLanes.Count);
        code.Emit(OpCodes.Call, cursor.LocalType.GetConstructors().Single());
        foreach (int line in read.Where(line => !IsInLoop(line)))
        {
            LoadHoisted(line);
        }

        var nextRow = code.DefineLabel();
        code.MarkLabel(nextRow);
        ForEachVector(vector => draws[vector] = AskCursor(nameof(PassCursor<,>.Draw), [], vector));
        foreach (int line in read.Where(line => compiled.ReachOf(line) == Reach.Theta))
        {
            ForEachVector(vector => values[(line, vector)] = SelectByTheta(line, vector));
        }

        foreach (int line in linesInLoop)
        {
            ForEachVector(vector => values[(line, vector)] = Compute(terms[line], vector));
        }

        ForEachVector(vector => StoreResult(result, vector));
        CallCursor(nameof(PassCursor<,>.NextRow), []);
        code.Emit(OpCodes.Brtrue, nextRow);
        CallCursor(nameof(PassCursor<,>.Outcome), []);
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLoop>();
    }

    private bool IsInLoop(int line) => compiled.ReachOf(line) == Reach.Vehicle;

    private bool IsMask(int line) =>
        IsInLoop(line) && terms[line].Operation is >= Operation.Less and <= Operation.NotEqual;

    private void ForEachVector(Action<int> write)
    {
        for (int vector = 0; vector < draws.Length; vector++)
        {
            write(vector);
        }
    }

    private void LoadHoisted(int line)
    {
        LocalBuilder Load(bool isAssisted)
        {
            int place = compiled.PlaceOf(line, isAssisted);
            code.Emit(OpCodes.Ldarg_0);
            code.Emit(OpCodes.Ldc_I4, place);
            Call(cursor.LocalType, nameof(PassCursor<,>.Hoisted));
            hoisted[place] = Keep();
            return hoisted[place];
        }

        var unassisted = Load(isAssisted: false);
        ForEachVector(vector => values[(line, vector)] = unassisted);
        if (compiled.ReachOf(line) == Reach.Theta)
        {
            Load(isAssisted: true);
        }
    }

    private LocalBuilder SelectByTheta(int line, int vector)
    {
        bool byKey = options.HasFlag(PassOptions.PerVehicle);
        var lot = byKey ? AskCursor(nameof(PassCursor<,>.Key), [], vector) : draws[vector];
        var assisted = hoisted[compiled.PlaceOf(line, isAssisted: true)];
        var unassisted = hoisted[compiled.PlaceOf(line, isAssisted: false)];
        return AskCursor(nameof(PassCursor<,>.ByTheta), [lot, assisted, unassisted]);
    }

    private LocalBuilder Compute(Term term, int vector)
    {
        switch (term.Operation)
        {
            // The cursor names its variables as the operations do.
            case Operation.State or Operation.Leader or Operation.Uniform:
                return AskCursor(term.Operation.ToString(), [], vector);
            case Operation.Eta:
                return AskCursor(nameof(PassCursor<,>.Eta), [draws[vector]]);
            case Operation.Power when terms[term.Second] is { Operation: Operation.Number, Number: 2 }:
                return Compute(new(Operation.Multiply, term.First, term.First), vector);
            case Operation.Greater:
                return Compute(new(Operation.Less, term.Second, term.First), vector);
            case Operation.GreaterOrEqual:
                return Compute(new(Operation.LessOrEqual, term.Second, term.First), vector);
            case Operation.If when IsMask(term.First):
                code.Emit(OpCodes.Ldloc, values[(term.First, vector)]);
                Push(term.Second, vector);
                Push(term.Third, vector);
                Call(typeof(TLanes), nameof(ILanes<>.Select));
                return Keep();
            default:
                Array.ForEach(term.Operands, operand => Push(operand, vector));
                Call(OwnerOf(term.Operation), term.Operation.ToString());
                return Keep();
        }
    }

    /// <summary>The type that has a method with the operation's name.</summary>
    private static Type OwnerOf(Operation operation) => operation switch
    {
        Operation.Negate or Operation.Abs or Operation.Exp or Operation.Log or Operation.Power =>
            typeof(LaneMath<TLanes, T>),
        Operation.NotEqual or Operation.If => typeof(LaneLogic<TLanes, T>),
        _ => typeof(TLanes),
    };

    private void StoreResult(int line, int vector)
    {
        Push(line, vector);
        var result = Keep();
        if (options.HasFlag(PassOptions.Partial))
        {
            result = AskCursor(nameof(PassCursor<,>.OnlyJoined), [result, draws[vector]], vector);
        }

        if (options.HasFlag(PassOptions.Discard))
        {
            result = AskCursor(nameof(PassCursor<,>.OnlyInRange), [result], vector);
        }

        CallCursor(nameof(PassCursor<,>.Store), [result], vector);
    }

    /// <summary>Puts a line's value on the stack, as a number.</summary>
    private void Push(int line, int vector)
    {
        code.Emit(OpCodes.Ldloc, values[(line, vector)]);
        if (IsMask(line))
        {
            Call(typeof(LaneLogic<TLanes, T>), nameof(LaneLogic<,>.OneWhere));
        }
    }

    /// <summary>Moves the top of the stack into a new local.</summary>
    private LocalBuilder Keep()
    {
        var local = code.DeclareLocal(typeof(T));
        code.Emit(OpCodes.Stloc, local);
        return local;
    }

    private LocalBuilder AskCursor(string name, LocalBuilder[] arguments, int? vector = null)
    {
        CallCursor(name, arguments, vector);
        return Keep();
    }

    /// <summary>Calls the cursor with these arguments, and then the vector's number if it takes one.</summary>
    private void CallCursor(string name, LocalBuilder[] arguments, int? vector = null)
    {
        code.Emit(OpCodes.Ldloca, cursor);
        Array.ForEach(arguments, argument => code.Emit(OpCodes.Ldloc, argument));
        if (vector is { } number)
        {
            code.Emit(OpCodes.Ldc_I4, number);
        }

        Call(cursor.LocalType, name);
    }

    private void Call(Type owner, string name) => code.Emit(OpCodes.Call, owner.GetMethod(name)!);
}
