using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>An expression tree in C#'s own notation, for tests of the numerics that need no parser.</summary>
internal sealed record Expr(Operation Operation, params Expr[] Operands)
{
    public static readonly Expr State = new(Operation.State);
    public static readonly Expr Leader = new(Operation.Leader);
    public static readonly Expr Rho = new(Operation.Density);
    public static readonly Expr Desired = new(Operation.DesiredHeadway);
    public static readonly Expr Theta = new(Operation.Theta);
    public static readonly Expr Eta = new(Operation.Eta);
    public static readonly Expr U = new(Operation.Uniform);

    public double Number { get; private init; }

    public Parameter Parameter { get; private init; }

    /// <summary>The paper's interaction, as its three lines are printed.</summary>
    public static Expr PapersRule
    {
        get
        {
            Expr a = Parameter.A;
            Expr mu = Parameter.Mu;
            Expr nu = Parameter.Nu;
            var follow = (1 / (a + State)) - (1 / (a + Leader));
            var control = Theta / (nu + 1) * ((mu * Desired) + ((1 - mu) * Leader) - State - follow);
            return State + follow + control + (State * Eta);
        }
    }

    public static implicit operator Expr(double number) => new(Operation.Number) { Number = number };

    public static implicit operator Expr(Parameter parameter) => new(Operation.Parameter) { Parameter = parameter };

    public static Expr operator +(Expr x, Expr y) => new(Operation.Add, x, y);

    public static Expr operator -(Expr x, Expr y) => new(Operation.Subtract, x, y);

    public static Expr operator *(Expr x, Expr y) => new(Operation.Multiply, x, y);

    public static Expr operator /(Expr x, Expr y) => new(Operation.Divide, x, y);

    public static Expr operator <(Expr x, Expr y) => new(Operation.Less, x, y);

    public static Expr operator >(Expr x, Expr y) => new(Operation.Greater, x, y);

    public static Expr If(Expr test, Expr yes, Expr no) => new(Operation.If, test, yes, no);

    public Formula ToFormula()
    {
        var builder = new FormulaBuilder();
        return builder.Build(AddTo(builder));
    }

    public override string ToString() => Operation switch
    {
        Operation.Number => $"{Number}",
        Operation.Parameter => Parameter.Name,
        _ => $"{Operation}({string.Join(", ", Operands.AsEnumerable())})",
    };

    private int AddTo(FormulaBuilder builder) => Operation switch
    {
        Operation.Number => builder.Number(Number),
        Operation.Parameter => builder.ValueOf(Parameter),
        _ => builder.Apply(Operation, Array.ConvertAll(Operands, operand => operand.AddTo(builder))),
    };
}
