namespace FtlOrleans.Kinetics.Core;

/// <summary>One compiled loop of a formula over a group of at least one vehicle.</summary>
internal delegate PassOutcome CompiledLoop(in Pass pass);

/// <summary>What the value of a term depends on. A term reaches as far as the furthest of its operands.</summary>
internal enum Reach
{
    /// <summary>Numbers, parameters, ρ and s_d: one value for all vehicles of a cell.</summary>
    Cell,

    /// <summary>Θ as well: one value for the assisted vehicles, and one for the others.</summary>
    Theta,

    Vehicle,
}

/// <summary>
/// A formula, split into the terms that are hoisted out of the loop over vehicles and those that are compiled into it.
/// No parameter's value is compiled in, so one of these serves a whole sweep. A loop is compiled when it first runs.
/// </summary>
internal sealed class CompiledFormula
{
    /// <summary>How many are kept. The code of any other is freed with the last run that holds it.</summary>
    public const int MostKept = 64;

    private static readonly Lock KeptLock = new();

    /// <summary>In the order of their last use.</summary>
    private static readonly OrderedDictionary<Formula, CompiledFormula> Kept = [];

    private readonly Reach[] reaches;
    private readonly Lock compiling = new();

    /// <summary>By the number of lanes, and the options.</summary>
    private readonly CompiledLoop?[,] loops = new CompiledLoop[Lanes512.Count + 1, (int)PassOptions.All + 1];

    private CompiledFormula(Formula formula)
    {
        Formula = formula;
        reaches = new Reach[formula.Terms.Length];
        foreach (var (line, term) in formula.Terms.Index())
        {
            reaches[line] = term.Operation switch
            {
                Operation.State or Operation.Leader or Operation.Eta or Operation.Uniform => Reach.Vehicle,
                Operation.Theta => Reach.Theta,
                _ => term.Operands.Select(operand => reaches[operand]).DefaultIfEmpty(Reach.Cell).Max(),
            };
        }

        SecondsPerVehicle = RuleCosts.SecondsPerVehicle(this);
    }

    public Formula Formula { get; }

    public double SecondsPerVehicle { get; }

    /// <summary>The room that <see cref="Hoist"/> needs.</summary>
    public int HoistedLength => 2 * reaches.Length;

    public static CompiledFormula For(Formula formula)
    {
        lock (KeptLock)
        {
            if (!Kept.Remove(formula, out var compiled))
            {
                compiled = new(formula);
            }

            if (Kept.Count == MostKept)
            {
                Kept.RemoveAt(0);
            }

            Kept.Add(formula, compiled);
            return compiled;
        }
    }

    public Reach ReachOf(int line) => reaches[line];

    /// <summary>Where <see cref="Hoist"/> puts the value of a line.</summary>
    public int PlaceOf(int line, bool isAssisted) => isAssisted ? reaches.Length + line : line;

    /// <summary>Works out each term that does not depend on the vehicle, for Θ = 0 and for Θ = 1.</summary>
    public void Hoist(Span<double> hoisted, in Variables cell, ReadOnlySpan<double> parameters)
    {
        var terms = Formula.Terms.AsSpan();
        var unassisted = hoisted[..terms.Length];
        var assisted = hoisted[terms.Length..];
        var assistedCell = cell with { Theta = 1 };
        for (int line = 0; line < terms.Length; line++)
        {
            if (reaches[line] != Reach.Vehicle)
            {
                unassisted[line] = Formula.ValueOf(terms[line], unassisted, cell, parameters);
                assisted[line] = reaches[line] == Reach.Cell
                    ? unassisted[line]
                    : Formula.ValueOf(terms[line], assisted, assistedCell, parameters);
            }
        }
    }

    public CompiledLoop Loop<TLanes, T>(PassOptions options)
        where TLanes : ILanes<T>
    {
        ref var loop = ref loops[TLanes.Count, (int)options];
        if (loop is null)
        {
            lock (compiling)
            {
                loop ??= new LoopEmitter<TLanes, T>(this, options).Emit();
            }
        }

        return loop;
    }
}
