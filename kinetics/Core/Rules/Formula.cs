using System.Buffers;
using System.Buffers.Binary;
using System.Collections.Immutable;

namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// A user's expression with its names resolved: a list of terms, each reading only earlier ones, whose last is the
/// result. It is data, and cannot loop or call anything. A <see cref="FormulaBuilder"/> makes it.
/// </summary>
public sealed class Formula : IEquatable<Formula>
{
    /// <summary>The most terms that a spec's formula may have. It bounds the time and memory of compiling.</summary>
    public const int MostTerms = 1000;

    private readonly int hash;
    private readonly HashSet<int> parameterIndices = [];
    private readonly HashSet<Operation> operations = [];

    public Formula(ImmutableArray<Term> terms)
    {
        Terms = terms;
        foreach (var term in terms)
        {
            hash = HashCode.Combine(hash, term);
            operations.Add(term.Operation);
            if (term.Operation == Operation.Parameter)
            {
                parameterIndices.Add(term.First);
            }
        }
    }

    public ImmutableArray<Term> Terms { get; }

    /// <summary>Whether it holds an operation, such as the variable <see cref="Operation.Theta"/>.</summary>
    public bool Uses(Operation operation) => operations.Contains(operation);

    /// <summary>Whether it names a parameter.</summary>
    public bool Uses(Parameter parameter) => parameterIndices.Contains(parameter.Index);

    /// <summary>Its value, one term after another. The compiled code gives the same bits.</summary>
    /// <param name="variables">The values of its variables.</param>
    /// <param name="parameters">The <see cref="Scenario.Values"/>.</param>
    public double Evaluate(in Variables variables, ReadOnlySpan<double> parameters)
    {
        Span<double> values = Terms.Length <= MostTerms ? stackalloc double[Terms.Length] : new double[Terms.Length];
        for (int line = 0; line < values.Length; line++)
        {
            values[line] = ValueOf(Terms[line], values, variables, parameters);
        }

        return values[^1];
    }

    /// <summary>
    /// Writes what a run's key takes of it. A parameter stands there as its value, so neither its name nor its place
    /// among the parameters matters. Stored runs are found by these bytes, so they must never change.
    /// </summary>
    public void WriteKey(IBufferWriter<byte> bytes, ReadOnlySpan<double> parameters)
    {
        WriteWord(bytes, Terms.Length);
        foreach (var term in Terms)
        {
            WriteWord(bytes, (long)term.Operation);
            foreach (int operand in term.Operands)
            {
                WriteWord(bytes, operand);
            }

            if (term.Operation is Operation.Number or Operation.Parameter)
            {
                WriteWord(bytes, BitConverter.DoubleToInt64Bits(ValueOf(term, [], default, parameters)));
            }
        }
    }

    public bool Equals(Formula? other) =>
        other is not null && hash == other.hash && Terms.AsSpan().SequenceEqual(other.Terms.AsSpan());

    public override bool Equals(object? obj) => Equals(obj as Formula);

    public override int GetHashCode() => hash;

    internal static void WriteWord(IBufferWriter<byte> bytes, long word)
    {
        BinaryPrimitives.WriteInt64LittleEndian(bytes.GetSpan(sizeof(long)), word);
        bytes.Advance(sizeof(long));
    }

    /// <summary>The value of one term, given those of the lines before it.</summary>
    internal static double ValueOf(
        in Term term, ReadOnlySpan<double> values, in Variables variables, ReadOnlySpan<double> parameters) =>
        term.Operation switch
        {
            Operation.Number => term.Number,

            // Adding 0 turns −0 into 0, as in a run's key.
            Operation.Parameter => parameters[term.First] + 0.0,
            < Operation.Negate => variables[term.Operation],
            < Operation.Add => Apply(term.Operation, values[term.First]),
            < Operation.If => Apply(term.Operation, values[term.First], values[term.Second]),
            _ => Choose(values[term.First], values[term.Second], values[term.Third]),
        };

    private static double Apply(Operation operation, double x) => operation switch
    {
        Operation.Negate => -x,
        Operation.Sqrt => Math.Sqrt(x),
        Operation.Exp => LaneMath<ScalarLanes, double>.Exp(x),
        Operation.Log => LaneMath<ScalarLanes, double>.Log(x),
        Operation.Abs => Math.Abs(x),
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };

    private static double Apply(Operation operation, double x, double y) => operation switch
    {
        Operation.Add => x + y,
        Operation.Subtract => x - y,
        Operation.Multiply => x * y,
        Operation.Divide => x / y,
        Operation.Power => LaneMath<ScalarLanes, double>.Power(x, y),
        Operation.Min => Math.Min(x, y),
        Operation.Max => Math.Max(x, y),
        Operation.Less => x < y ? 1 : 0,
        Operation.LessOrEqual => x <= y ? 1 : 0,
        Operation.Greater => x > y ? 1 : 0,
        Operation.GreaterOrEqual => x >= y ? 1 : 0,
        Operation.Equal => x == y ? 1 : 0,
        Operation.NotEqual => x != y ? 1 : 0,
        _ => throw new ArgumentOutOfRangeException(nameof(operation)),
    };

    private static double Choose(double test, double yes, double no)
    {
        if (double.IsNaN(test))
        {
            return double.NaN;
        }

        return test != 0 ? yes : no;
    }
}
