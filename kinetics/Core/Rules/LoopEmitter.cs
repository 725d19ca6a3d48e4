using System.Reflection.Emit;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Writes the loop of one formula for one vector width. Each term becomes a local and one call, which the runtime's
/// compiler inlines into vector instructions. Nothing is fused or reordered, so the bits are those of
/// <see cref="Formula.Evaluate"/>. The code is, in effect:
/// <code>
/// var cursor = new PassCursor(pass);
/// (the hoisted values, in every lane)
/// do
/// {
///     cursor.Draw();
///     (the terms that depend on the vehicle)
/// }
/// while (cursor.Store(cursor.OnlyInRange(cursor.OnlyJoined(result))) || cursor.Wrap());
/// return cursor.Outcome();
/// </code>
/// </summary>
internal sealed class LoopEmitter<TLanes, T>
    where TLanes : ILanes<T>
{
    private readonly CompiledFormula compiled;
    private readonly PassOptions options;
    private readonly Term[] terms;
    private readonly DynamicMethod method;
    private readonly ILGenerator code;
    private readonly LocalBuilder cursor;

    /// <summary>The hoisted values, by their place.</summary>
    private readonly Dictionary<int, LocalBuilder> hoisted = [];

    /// <summary>The values in the loop, by their line. A comparison's is its mask.</summary>
    private readonly Dictionary<int, LocalBuilder> values = [];

    public LoopEmitter(CompiledFormula compiled, PassOptions options)
    {
        this.compiled = compiled;
        this.options = options;
        terms = [.. compiled.Formula.Terms];
        Type[] arguments = [typeof(Pass).MakeByRefType()];
        method = new("Rule", typeof(PassOutcome), arguments, typeof(Pass).Module, skipVisibility: true);
        code = method.GetILGenerator();
        cursor = code.DeclareLocal(typeof(PassCursor<TLanes, T>));
    }

    public CompiledLoop Emit()
    {
        int result = terms.Length - 1;
        int[] inLoop = [.. Enumerable.Range(0, terms.Length).Where(IsInLoop)];
        int[] read = [.. inLoop.SelectMany(line => terms[line].Operands).Append(result).Distinct()];
        code.Emit(OpCodes.Ldloca, cursor);
        code.Emit(OpCodes.Ldarg_0);
        code.Emit(OpCodes.Call, cursor.LocalType.GetConstructors().Single());
        foreach (int line in read.Where(line => !IsInLoop(line)))
        {
            LoadHoisted(line);
        }

        var nextVector = code.DefineLabel();
        code.MarkLabel(nextVector);
        AskCursor(nameof(PassCursor<,>.Draw));
        foreach (int line in read.Where(line => compiled.ReachOf(line) == Reach.Theta))
        {
            SelectByTheta(line);
        }

        foreach (int line in inLoop)
        {
            Compute(terms[line]);
            values[line] = Keep();
        }

        Push(result);
        StoreResult();
        code.Emit(OpCodes.Brtrue, nextVector);
        AskCursor(nameof(PassCursor<,>.Wrap));
        code.Emit(OpCodes.Brtrue, nextVector);
        AskCursor(nameof(PassCursor<,>.Outcome));
        code.Emit(OpCodes.Ret);
        return method.CreateDelegate<CompiledLoop>();
    }

    private bool IsInLoop(int line) => compiled.ReachOf(line) == Reach.Vehicle;

    private bool IsMask(int line) =>
        IsInLoop(line) && terms[line].Operation is >= Operation.Less and <= Operation.NotEqual;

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

        values[line] = Load(isAssisted: false);
        if (compiled.ReachOf(line) == Reach.Theta)
        {
            Load(isAssisted: true);
        }
    }

    private void SelectByTheta(int line)
    {
        bool byKey = options.HasFlag(PassOptions.PerVehicle);
        AskCursor(byKey ? nameof(PassCursor<,>.AssistedByKey) : nameof(PassCursor<,>.AssistedByDraw));
        code.Emit(OpCodes.Ldloc, hoisted[compiled.PlaceOf(line, isAssisted: true)]);
        code.Emit(OpCodes.Ldloc, hoisted[compiled.PlaceOf(line, isAssisted: false)]);
        Call(typeof(TLanes), nameof(ILanes<>.Select));
        values[line] = Keep();
    }

    /// <summary>Leaves a term's value on the stack.</summary>
    private void Compute(Term term)
    {
        switch (term.Operation)
        {
            // The cursor names its variables as the operations do.
            case Operation.State or Operation.Leader or Operation.Eta or Operation.Uniform:
                AskCursor(term.Operation.ToString());
                break;
            case Operation.Power when terms[term.Second] is { Operation: Operation.Number, Number: 2 }:
                Compute(new(Operation.Multiply, term.First, term.First));
                break;
            case Operation.Greater:
                Compute(new(Operation.Less, term.Second, term.First));
                break;
            case Operation.GreaterOrEqual:
                Compute(new(Operation.LessOrEqual, term.Second, term.First));
                break;
            case Operation.If when IsMask(term.First):
                code.Emit(OpCodes.Ldloc, values[term.First]);
                Push(term.Second);
                Push(term.Third);
                Call(typeof(TLanes), nameof(ILanes<>.Select));
                break;
            default:
                Array.ForEach(term.Operands, Push);
                Call(OwnerOf(term.Operation), term.Operation.ToString());
                break;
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

    /// <summary>Takes the result from the stack, and leaves whether the loop goes on.</summary>
    private void StoreResult()
    {
        if (options.HasFlag(PassOptions.Partial))
        {
            GiveCursor(nameof(PassCursor<,>.OnlyJoined));
        }

        if (options.HasFlag(PassOptions.Discard))
        {
            GiveCursor(nameof(PassCursor<,>.OnlyInRange));
        }

        GiveCursor(nameof(PassCursor<,>.Store));
    }

    /// <summary>Puts a line's value on the stack, as a number.</summary>
    private void Push(int line)
    {
        code.Emit(OpCodes.Ldloc, values[line]);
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

    private void AskCursor(string name)
    {
        code.Emit(OpCodes.Ldloca, cursor);
        Call(cursor.LocalType, name);
    }

    /// <summary>Calls the cursor with the top of the stack as the argument.</summary>
    private void GiveCursor(string name)
    {
        var argument = Keep();
        code.Emit(OpCodes.Ldloca, cursor);
        code.Emit(OpCodes.Ldloc, argument);
        Call(cursor.LocalType, name);
    }

    private void Call(Type owner, string name) => code.Emit(OpCodes.Call, owner.GetMethod(name)!);
}
