using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// Which parameters a design's points read. That follows from the solver and the closure, with the rule, the desired
/// headway and the start that all points share, so it is worked out once however many cases there are.
/// </summary>
internal sealed class Usage(Design design)
{
    private readonly Dictionary<(Solver, Closure), Parameter[]> known = [];

    /// <summary>Whether the spec has blocks, which a road takes in place of rho.</summary>
    public bool HasInitial => design.HasInitial;

    public Parameter[] Reads(Solver solver, Closure closure)
    {
        if (!known.TryGetValue((solver, closure), out var read))
        {
            var chosen = design.Shared with { Solver = solver, Closure = closure };
            bool hasRoad = chosen.HasRoad;
            var started = design.Started(chosen.Values, hasRoad, density: hasRoad && HasInitial ? null : 1);
            read = Array.FindAll(design.Parameters, started.Uses);
            known[(solver, closure)] = read;
        }

        return read;
    }
}
