namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Builds <see cref="Formula"/>s from the leaves up. Each call returns a handle, which may be used any number of times.
/// Equal subexpressions get the same handle, so a formula grows with its text and never with its expansion.
/// </summary>
public sealed class FormulaBuilder
{
    private readonly List<Term> terms = [];
    private readonly Dictionary<Term, int> handles = [];

    /// <summary>A finite number. Adding 0 turns −0 into 0, which it equals.</summary>
    public int Number(double value) => double.IsFinite(value)
        ? Add(new(Operation.Number, Number: value + 0.0))
        : throw new ArgumentOutOfRangeException(nameof(value), value, "A formula's numbers are finite.");

    /// <summary>The value that a scenario gives to a parameter, built in or a spec's own.</summary>
    public int ValueOf(Parameter parameter) => Add(new(Operation.Parameter, parameter.Index));

    /// <summary>An operation on handles. A variable, such as <see cref="Operation.State"/>, takes none.</summary>
    public int Apply(Operation operation, params ReadOnlySpan<int> operands)
    {
        var term = Term.Of(operation, operands);
        if (operation is Operation.Number or Operation.Parameter || term.Operands.Length != operands.Length)
        {
            throw new ArgumentException($"{operation} does not take {operands.Length} operands.", nameof(operands));
        }

        return Add(term);
    }

    /// <summary>
    /// The formula of one handle. It holds only what that needs, in the order in which a walk from left to right
    /// finishes with each term, so the order of the calls above leaves no trace.
    /// </summary>
    public Formula Build(int result)
    {
        List<Term> lines = [];
        Dictionary<int, int> lineOfHandle = [];

        // A stack in place of recursion, since a chain of lets may be deep.
        var unfinished = new Stack<int>([result]);
        while (unfinished.TryPeek(out int handle))
        {
            var term = terms[handle];
            int[] operands = term.Operands;
            int missing = Array.FindIndex(operands, operand => !lineOfHandle.ContainsKey(operand));
            if (missing >= 0)
            {
                unfinished.Push(operands[missing]);
                continue;
            }

            int[] operandLines = Array.ConvertAll(operands, operand => lineOfHandle[operand]);
            lineOfHandle[unfinished.Pop()] = lines.Count;
            lines.Add(operands.Length == 0 ? term : Term.Of(term.Operation, operandLines));
        }

        return new([.. lines]);
    }

    private int Add(Term term)
    {
        if (handles.TryAdd(term, terms.Count))
        {
            terms.Add(term);
        }

        return handles[term];
    }
}
