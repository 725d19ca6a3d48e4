using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The finished points of one spec. Users edit the specs, so a figure asks for what it can draw and assumes nothing.
/// </summary>
internal sealed class PaperSweep(string file, Spec spec, IReadOnlyList<PointResult> all)
{
    /// <summary>The axes that choose a model. They go into a curve's name, and not into its label.</summary>
    private static readonly Parameter[] ModelAxes = [Parameter.Solver, Parameter.Closure, Parameter.Scheme];

    public string File => file;

    public Spec Spec => spec;

    public IReadOnlyList<PointResult> Points { get; } = [.. all.Where(point => point.HasValues)];

    public IEnumerable<PointResult> Simulated => Points.Where(point => !point.IsExact);

    /// <summary>An index into the spec's times.</summary>
    public int LastTime => spec.Times.Length - 1;

    /// <summary>A sentence on the points that have no result, or null.</summary>
    public string? Gaps
    {
        get
        {
            int missing = all.Count - Points.Count;
            if (missing == 0)
            {
                return null;
            }

            string cause = all.Select(point => point.Failure).OfType<string>().FirstOrDefault()
                ?? "Their runs are not finished.";
            return $"{file}: {missing} of {Wording.Count(all.Count, "point")} could not be drawn. {cause}";
        }
    }

    public static async Task<PaperSweep> ReadAsync(string file, SweepData data, CancellationToken cancellation) =>
        new(file, data.Spec, await SweepResults.ReadAsync(data, cancellation).ToListAsync(cancellation));

    /// <summary>A solver's points that agree with this one on each swept axis that both use, but the ignored.</summary>
    public IEnumerable<PointResult> Beside(PointResult point, Solver solver, params Parameter[] ignored)
    {
        bool Agree(Parameter axis, AxisValue one, AxisValue other) =>
            one == other || one == default || other == default || axis == Parameter.Solver || ignored.Contains(axis);

        return Points.Where(other => other.Point.Scenario.Solver == solver
            && spec.SweptAxes.All(axis => Agree(axis, point.Point[axis], other.Point[axis])));
    }

    /// <summary>The equilibrium that a simulated point should reach under a closure, if the sweep holds it.</summary>
    public PointResult? Law(PointResult point, Closure closure = Closure.Paper) =>
        Beside(point, Solvers.Equilibrium).FirstOrDefault(law => law.Point.Scenario.Closure == closure);

    /// <summary>The point's swept settings, such as <c>p = 0.5</c>, less those that the plot shows otherwise.</summary>
    public string Label(PointResult point, params Parameter[] shown) =>
        Wording.Settings(point.Point, spec.SweptAxes.Except([.. ModelAxes, .. shown]));

    /// <summary>The point's model and its <see cref="Label"/>.</summary>
    public string Name(PointResult point, params Parameter[] shown)
    {
        var scenario = point.Point.Scenario;
        string model = scenario.Solver.Label(scenario);
        bool usesPapersScheme = scenario.Uses(Parameter.Scheme) && scenario.Scheme == Scheme.Local;
        if (usesPapersScheme && spec.SweptAxes.Contains(Parameter.Scheme))
        {
            model = "the paper's scheme";
        }

        bool comparesModels = spec.SweptAxes.Intersect(ModelAxes).Any();
        string label = Label(point, shown);
        if (label == "")
        {
            return model;
        }

        return comparesModels ? $"{model}, {label}" : label;
    }

    /// <summary>The points that differ only along one axis, in its order, for each setting of the others.</summary>
    public IEnumerable<(string Name, PointResult[] Points)> Along(Parameter axis) => Points
        .Where(point => point.Point[axis].Number is not null)
        .GroupBy(point => Name(point, axis))
        .Select(line => (line.Key, line.OrderBy(point => point.Point[axis].Number).ToArray()));

    /// <summary>The values of an axis, in words, such as <c>rho = 0.3, 0.5</c>.</summary>
    public string Values(Parameter axis) =>
        Listed(axis.Name, [.. all.Select(point => point.Point[axis].Number).OfType<double>().Distinct().Order()]);

    public string Times() => Listed("t", spec.Times);

    private static string Listed(string name, double[] values) => values.Length switch
    {
        0 => $"no {name}",
        <= 6 => $"{name} = {string.Join(", ", values.Select(value => Wording.Number(value)))}",
        _ => $"{values.Length} values of {name} from {Wording.Number(values[0])} to {Wording.Number(values[^1])}",
    };
}
