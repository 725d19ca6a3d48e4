namespace FtlOrleans.Kinetics.Core;

/// <summary>The table of solvers. A new row goes at the end; CONTRIBUTING.md has the steps.</summary>
public static class Solvers
{
    /// <summary>Part of every run's key. Raise it whenever a change alters the bits of any result.</summary>
    public const int NumericsVersion = 1;

    private static readonly List<Solver> Rows = [];

    public static IReadOnlyList<Solver> All => Rows;

    public static Solver Kinetic { get; } = Add(new KineticSolver());

    public static Solver Homogeneous { get; } = Add(new HomogeneousSolver());

    public static Solver Equilibrium { get; } = Add(new EquilibriumSolver());

    public static Solver FokkerPlanck { get; } = Add(new FokkerPlanckSolver());

    public static Solver FirstOrder { get; } = Add(new FirstOrderSolver());

    public static Solver SecondOrder { get; } = Add(new SecondOrderSolver());

    internal static Solver Named(string name) => Rows.Single(solver => solver.Name == name);

    internal static int IndexOf(Solver solver) => Rows.IndexOf(solver);

    private static Solver Add(Solver row)
    {
        Rows.Add(row);
        return row;
    }
}
