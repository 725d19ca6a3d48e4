using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>What came of trying a sweep's rule on a spread of states, at some of its points, before any run.</summary>
/// <param name="Summary">How much was tried, and how much of that would fail a run.</param>
/// <param name="Warnings">The weightiest fault with its inputs, if there is any.</param>
public sealed record SweepTrial(string Summary, IReadOnlyList<string> Warnings)
{
    private const int MostPoints = 64;

    /// <summary>Steps of this share of the grid spread evenly, and never fall into step with an axis.</summary>
    private const double GoldenShare = 0.6180339887498949;

    /// <summary>The trial, or null for a spec without a rule.</summary>
    public static SweepTrial? Of(Spec spec)
    {
        if (spec.Rule is null)
        {
            return null;
        }

        var trials = Choose(spec.Points)
            .Select(spec.PointAt)
            .Where(point => point.Scenario.Solver.WhyUnsolvable(point.Scenario) is null)
            .Select(point => (Point: point, Result: RuleTrial.Of(point.Scenario)))
            .ToList();
        int tried = trials.Sum(trial => trial.Result.Tried);
        int faults = trials.Sum(trial => trial.Result.Faults);
        string scope = $"tried on {tried:N0} states at {trials.Count} point{(trials.Count == 1 ? "" : "s")}";
        if (faults == 0)
        {
            return new($"{scope}; none fails", []);
        }

        var (point, worst) = trials.Where(trial => trial.Result.Faults > 0).MaxBy(trial => trial.Result.FailsAtStart);
        string outlook = worst.FailsAtStart
            ? "the rule fails on states that vehicles start in, so expect runs to fail"
            : "the rule fails on some states, and so will a run that reaches one";
        return new($"{scope}; {faults:N0} fail", [$"{outlook}. At {Describe(point, spec)}: {worst.FirstFault}"]);
    }

    /// <summary>Every point of a small grid. Of a large one the first, the last, and a spread of others.</summary>
    private static IEnumerable<int> Choose(int points) => points <= MostPoints
        ? Enumerable.Range(0, points)
        : Enumerable.Range(0, MostPoints - 1)
            .Select(step => (int)(step * GoldenShare % 1 * points))
            .Append(points - 1)
            .Distinct();

    private static string Describe(Point point, Spec spec)
    {
        string[] settings =
        [
            .. spec.SweptAxes.Where(axis => point[axis] != default)
                .Select(axis => $"{axis.Name} = {point[axis].Word ?? TypedNumber.Show(point[axis].Number!.Value)}"),
        ];
        return settings.Length == 0 ? $"point {point.Index}" : $"point {point.Index} ({string.Join(", ", settings)})";
    }
}
