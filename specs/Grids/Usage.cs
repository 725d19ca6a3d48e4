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

    /// <summary>The points of each sample where these axes are used, or null in a spec with no distribution.</summary>
    public SampleLayout? LayoutFor(Func<Parameter, bool> uses)
    {
        if (!design.IsSampled)
        {
            return null;
        }

        var inputs = design.UncertainInputs;
        int[] used = [.. Enumerable.Range(0, inputs.Length).Where(input => uses(inputs[input].Axis))];
        return new(used, hasNoise: uses(Parameter.Particles), design.Samples);
    }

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
