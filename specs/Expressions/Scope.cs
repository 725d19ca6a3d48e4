using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The names that the expressions of one rule, or a desired headway, may use. It reads those expressions, and turns
/// them into formulas in which no name is left.
/// </summary>
internal sealed class Scope
{
    private readonly FormulaBuilder builder = new();
    private readonly Dictionary<string, int> handles = [];
    private readonly RuleState? state;
    private readonly Problems problems;

    /// <param name="state">What a rule's vehicles carry, or null for the desired headway.</param>
    /// <param name="own">The spec's own parameters.</param>
    /// <param name="problems">Where errors go.</param>
    public Scope(RuleState? state, IEnumerable<Parameter> own, Problems problems)
    {
        this.state = state;
        this.problems = problems;
        foreach (var (name, variable) in Language.Variables(state))
        {
            handles[name] = builder.Apply(variable);
        }

        foreach (var parameter in Language.Parameters.Concat(own))
        {
            handles.TryAdd(parameter.Name, builder.ValueOf(parameter));
        }
    }

    /// <summary>The names of all of a rule's lets, so that one which is used too early can be told so.</summary>
    public IReadOnlyCollection<string> Lets { get; init; } = [];

    public bool Has(string name) => handles.ContainsKey(name);

    /// <summary>Adds a let. One that could not be read counts as 0, so that its uses are no further errors.</summary>
    public void Define(string name, BoundExpression? value) => handles[name] = value?.Handle ?? builder.Number(0);

    /// <summary>The expression under a key, or null after an error.</summary>
    public BoundExpression? Read(Node node, string key)
    {
        if (node is not ScalarNode { IsEmpty: false } scalar)
        {
            string fault = node is ScalarNode ? "is empty" : $"cannot be {node.Shown}";
            problems.Error(node.Place, $"{key} {fault}. Give it one expression. To sweep a value, use parameters.");
            return null;
        }

        var source = new ScalarSource(scalar);
        void Refuse(int offset, string cause) => problems.Error(source.PlaceOf(offset), $"in {key}, {cause}");

        int errorsBefore = problems.Count;
        if (Expression.Parse(source.WithLineEnds(), Refuse) is not { } expression)
        {
            return null;
        }

        int handle = Bind(expression, Refuse);
        var names = expression.Steps.Select(step => step.Token.Text).Where(Lets.Contains).ToHashSet();
        return problems.Count == errorsBefore ? new(expression.Text, handle, names) : null;
    }

    /// <summary>The formula of an expression with its lets written in, or null if that is too large.</summary>
    public Formula? Build(BoundExpression expression, Place place, string key)
    {
        var formula = builder.Build(expression.Handle);
        if (formula.Terms.Length <= Formula.MostTerms)
        {
            return formula;
        }

        problems.Error(place,
            $"{key} has {formula.Terms.Length:N0} different numbers, names and operations, "
            + $"past the limit of {Formula.MostTerms:N0}. Simplify it.");
        return null;
    }

    /// <summary>Whether an expression is, but for its spelling, a default of ours.</summary>
    public bool IsSame(BoundExpression expression, string sound) =>
        expression.Handle == Read(new ScalarNode(default, sound), "the default")!.Handle;

    private int Bind(Expression expression, Action<int, string> refuse)
    {
        var values = new Stack<int>();
        foreach (var step in expression.Steps)
        {
            int[] operands = new int[step.Operands];
            for (int operand = operands.Length - 1; operand >= 0; operand--)
            {
                operands[operand] = values.Pop();
            }

            if (WhyUnknown(step) is { } cause)
            {
                refuse(step.Token.Offset, cause);
                values.Push(builder.Number(0));
            }
            else
            {
                values.Push(Apply(step, operands));
            }
        }

        return values.Pop();
    }

    private int Apply(Step step, int[] operands)
    {
        string text = step.Token.Text;
        return step switch
        {
            { IsCall: true } => builder.Apply(Language.Functions[text].Operation, operands),
            { Token.Kind: TokenKind.Name } => handles[text],
            { Token.Kind: TokenKind.Number } => builder.Number(TypedNumber.Parse(text)!.Value),
            { Operands: 1 } => builder.Apply(Operation.Negate, operands),
            _ => builder.Apply(Language.Operators[text], operands),
        };
    }

    /// <summary>Why a step's name or call means nothing here, or null if it is sound.</summary>
    private string? WhyUnknown(Step step)
    {
        var token = step.Token;
        if (Language.Functions.TryGetValue(token.Text, out var function))
        {
            int count = function.Arguments.Length;
            string usage = $"{token.Text}({string.Join(", ", function.Arguments)})";
            return step.Operands == count
                ? null
                : $"{token.Text} takes {count} argument{(count == 1 ? "" : "s")}, not {step.Operands}. Write {usage}.";
        }

        if (step.IsCall)
        {
            return $"unknown function {token.Shown}. {AdviceOnFunction(token.Text)}";
        }

        bool isKnown = token.Kind != TokenKind.Name || Has(token.Text);
        return isKnown ? null : $"unknown name {token.Shown}. {AdviceOnName(token.Text)}";
    }

    private string AdviceOnFunction(string typed)
    {
        if (Has(typed))
        {
            return $"To multiply, write {typed} * (...).";
        }

        if (typed is "pow" or "power")
        {
            return "Write a power as x^2.";
        }

        string[] names = [.. Language.Functions.Keys];
        string? meant = typed == "ln" ? "log" : Spelling.Nearest(typed, names);
        return meant is null ? $"Use {Spelling.Join(names, "or")}." : $"Did you mean {meant}?";
    }

    private string AdviceOnName(string typed)
    {
        if (Lets.Contains(typed))
        {
            return $"A let may use only those before it: define {typed} further up.";
        }

        if (Language.IsVariable(typed))
        {
            return state switch
            {
                null => "The desired headway depends only on rho and parameters.",
                RuleState.Speed => "With state: speed a vehicle has no headway: use v and v_lead.",
                _ => "The state is the headway: use s and s_lead, or set state: speed.",
            };
        }

        if (Spelling.Nearest(typed, handles.Keys) is { } meant)
        {
            return $"Did you mean {meant}?";
        }

        string[] builtIn = [.. Language.Variables(state).Keys, .. Language.Parameters.Select(row => row.Name)];
        return $"Give it a value under parameters, or use {Spelling.Join(builtIn, "or")}.";
    }
}

/// <summary>An expression whose names are all known.</summary>
/// <param name="Text">Its one spelling.</param>
/// <param name="Handle">Its value in its scope's builder.</param>
/// <param name="Lets">The lets that it names.</param>
internal sealed record BoundExpression(string Text, int Handle, IReadOnlySet<string> Lets);
