using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>What the terminal and the report remember of a sampled sweep's combinations. Its size is bounded.</summary>
internal sealed class SensitivityDigest(Spec spec)
{
    private const int MostCombinationsShown = 20;

    private readonly HashSet<int> shown = [.. Subsample.Indices(spec.Sampling!.Combinations, MostCombinationsShown)];
    private readonly Parameter[] listedAxes = [.. spec.SweptAxes.Where(axis => !spec.IsUncertain(axis))];
    private readonly List<string[]> rows = [];
    private readonly MissingSamples missing = new(spec);

    /// <summary>
    /// The combination that the findings and plots are about: the first with the largest p and the most particles and
    /// cells, among those that have values.
    /// </summary>
    private CombinationResult? Focus { get; set; }

    /// <summary>The outcomes to tell of: the effects if there are any, or else the variance and the flux.</summary>
    public static List<SampledOutcome> Featured(CombinationResult result)
    {
        var scenario = result.FirstPoint.Scenario;
        var withValues = result.Outcomes.Where(outcome => outcome.Last.Samples > 0).ToList();
        var effects = withValues.FindAll(outcome => outcome.IsEffect && scenario.P > 0);
        string variance = scenario.HasRoad ? PointRow.LocalSpeedVariance : PointRow.SpeedVariance;
        var levels = withValues.Where(outcome => outcome.Column == variance || outcome.Column == PointRow.Flux);

        // One that does not vary is no answer to lead with.
        return [.. (effects.Count > 0 ? effects : levels).OrderBy(outcome => outcome.Last.Indices.Length == 0)];
    }

    public void Add(CombinationResult result)
    {
        missing.Add(result, SettingsOf(result));
        var featured = Featured(result);
        if (featured.Count > 0 && (Focus is null || Rank(result).CompareTo(Rank(Focus)) > 0))
        {
            Focus = result;
        }

        if (shown.Contains(result.Index))
        {
            rows.AddRange(featured.Select(outcome => RowOf(result, outcome)));
        }
    }

    /// <param name="pointWarnings">What was found at single points.</param>
    /// <param name="meshScope">What <see cref="MeshNotes"/> says of the points' intervals.</param>
    public ResultSummary Summarise(IEnumerable<string> pointWarnings, string meshScope)
    {
        string[] heads =
            [.. listedAxes.Select(axis => axis.Name), "statistic", "mean", "5%", "95%", "explains most"];
        int combinations = spec.Sampling!.Combinations;
        string selection = shown.Count < combinations
            ? $"; {shown.Count} of {combinations:N0} combinations, evenly spaced. The tables hold them all"
            : "";
        string caption = $"At t = {Wording.Number(spec.Times[^1])} over the uncertain inputs: the mean ± its standard "
            + $"error, two quantiles, and the input with the largest share of the variance{selection}.";
        var findings = Focus is null ? null : new SensitivityFindings(spec, Focus, SettingsOf(Focus));
        string onMesh = spec.ChecksMesh ? findings?.DescribeMesh() ?? meshScope : meshScope;
        return new(
            [.. missing.Warnings(), .. pointWarnings],
            [heads, .. rows],
            caption,
            findings?.ToList() ?? ["No sample has results at all of its points."])
        {
            Answers = findings?.Answers() ?? [],
            OnErrors = onMesh == "" ? [] : [onMesh],
        };
    }

    public IEnumerable<FigureGroup> Groups() =>
        Focus is null ? [] : new SensitivitySections(spec, Focus, SettingsOf(Focus)).Groups();

    /// <summary>Such as <c>p = 0.2, cells = 100</c>.</summary>
    private string SettingsOf(CombinationResult result) => Wording.Settings(result.FirstPoint, listedAxes);

    private (bool HasEffect, double P, double Particles, double Cells) Rank(CombinationResult result)
    {
        double Listed(Parameter axis) => spec.IsUncertain(axis) ? 0 : result.FirstPoint[axis].Number ?? 0;

        bool hasEffect = Featured(result)[0].IsEffect;
        return (hasEffect, Listed(Parameter.P), Listed(Parameter.Particles), Listed(Parameter.Cells));
    }

    private string[] RowOf(CombinationResult result, SampledOutcome outcome)
    {
        var spread = outcome.Last;
        var leader = InputIndices.Ranked(spec, result, spread).FirstOrDefault();
        return
        [
            .. listedAxes.Select(axis => Wording.Value(result.FirstPoint[axis])),
            outcome.Column,
            Wording.WithError(spread.Mean, outcome.IsEffect),
            SpreadWording.Value(outcome, spread.Quantiles.Low),
            SpreadWording.Value(outcome, spread.Quantiles.High),
            leader is null ? "" : $"{leader.Name} ({SpreadWording.Share(leader.Explained.Mean)})",
        ];
    }
}
