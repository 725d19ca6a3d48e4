using System.Numerics;
using FtlOrleans.Analysis;
using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The sentences that open the report of a spec with distributions: how far the outcomes range at the last time, which
/// input is behind that, and whether there are enough samples to say so.
/// </summary>
/// <param name="spec">The sweep.</param>
/// <param name="focus">The combination to tell of.</param>
/// <param name="settings">Its values on the other axes, in words.</param>
internal sealed class SensitivityFindings(Spec spec, CombinationResult focus, string settings)
{
    /// <summary>The half-width of an index' 95% interval above which more samples are advised.</summary>
    private const double WantedHalfWidth = 0.02;

    /// <summary>A share of the variance that is worth naming.</summary>
    private const double Noticeable = 0.05;

    /// <summary>With fewer, the intervals are themselves too uncertain to go by.</summary>
    private const int FewestSamples = 4 * SampleDesign.Scramblings;

    private readonly List<SampledOutcome> outcomes = SensitivityDigest.Featured(focus);

    /// <summary>The few sentences that the terminal shows too.</summary>
    public List<string> Answers() => WithoutEmpty([.. outcomes.Select(DescribeRange), AdviseSamples()]);

    public List<string> ToList() => WithoutEmpty(
    [
        .. outcomes.SelectMany(outcome => (string[])[DescribeRange(outcome), DescribeShares(outcome)]),
        AdviseSamples(),
    ]);

    /// <summary>What <c>mesh_check</c> found, or null if it does not know the error of these outcomes.</summary>
    public string? DescribeMesh()
    {
        if (!focus.FirstPoint.Scenario.HasRoad || outcomes.Exists(outcome => double.IsNaN(outcome.Last.MeshError)))
        {
            return focus.FirstPoint.Scenario.HasRoad
                ? "These numbers leave out the mesh's error, which is unknown at some points: it takes "
                    + $"{CoarserMeshes.FewestCells} cells and, with particles, two replicates."
                : null;
        }

        static string Describe(SampledOutcome outcome)
        {
            double error = outcome.Last.MeshError;
            return $"{SpreadWording.Subject(outcome)} by "
                + (error > 0 ? new RoundedError(error, outcome.IsEffect).Error : "less than its noise");
        }

        return $"On average over the inputs, the mesh may put {string.Join(" and ", outcomes.Select(Describe))} off. "
            + "The ranges and the indices are those of this mesh, and leave that out.";
    }

    private static List<string> WithoutEmpty(List<string> sentences) => sentences.FindAll(sentence => sentence != "");

    private static bool MayBeZero(Estimate index) => index.Error != 0 && !(index.Mean > index.HalfWidth);

    private static string NamesOf(IEnumerable<InputIndices> inputs, string conjunction) =>
        inputs.Select(input => input.Subject).ToArray() is [_, ..] names ? Spelling.Join(names, conjunction) : "";

    /// <summary>The input to measure better, if one stands out, and whether the noise is worth cutting.</summary>
    private static string Advise(List<InputIndices> ranked)
    {
        string onNoise = ranked.Exists(input => input.IsNoise && input.Total.Mean >= Noticeable)
            ? " The noise widens the range: cut it with more particles or replicates."
            : "";
        var inputs = ranked.FindAll(input => !input.IsNoise);
        var best = inputs[0].FirstOrder;
        if (inputs.Count == 1 || MayBeZero(best) || best.Mean < Noticeable)
        {
            return onNoise;
        }

        var next = inputs[1].FirstOrder;
        return best.Mean - next.Mean > double.Hypot(best.HalfWidth, next.HalfWidth)
            ? $" To narrow the range, measure {inputs[0].Subject} better.{onNoise}"
            : $" The samples cannot tell whether {inputs[0].Subject} or {inputs[1].Subject} matters more.{onNoise}";
    }

    private static string DescribeZeros(List<InputIndices> ranked)
    {
        string idle = NamesOf(ranked.Where(input => input.Total is { Mean: 0, Error: 0 }), "or");
        string ofTotal = NamesOf(ranked.Where(input => MayBeZero(input.Total)), "and of");
        string ofFirst = NamesOf(
            ranked.Where(input => !input.IsNoise && MayBeZero(input.FirstOrder) && !MayBeZero(input.Total)), "and of");
        return Wording.Around(" It does not depend on ", idle, ".")
            + Wording.Around(" The total index of ", ofTotal, " cannot be told from 0.")
            + Wording.Around(" The first-order index of ", ofFirst, " cannot be told from 0.");
    }

    private List<InputIndices> Ranked(SampledOutcome outcome) => InputIndices.Ranked(spec, focus, outcome.Last);

    private bool IsMereNoise(SampledOutcome outcome) =>
        Ranked(outcome) is [{ IsNoise: true }, .. var inputs]
        && inputs.TrueForAll(input => input.Total.Mean < Noticeable || MayBeZero(input.Total));

    private string DescribeRange(SampledOutcome outcome)
    {
        string subject = SpreadWording.Subject(outcome);
        string opening = outcome == outcomes[0]
            ? $"At t = {Wording.Number(spec.Times[^1])}{Wording.Around(" with ", settings)}, {subject}"
            : char.ToUpperInvariant(subject[0]) + subject[1..];
        var (low, median, high) = outcome.Last.Quantiles;
        if (Ranked(outcome) is not [var leader, ..])
        {
            return $"{opening} is {SpreadWording.Value(outcome, median)} in every sample.";
        }

        string cause = MayBeZero(leader.Explained)
            ? "no single input clearly explains that spread"
            : $"{leader.Subject} explains {SpreadWording.Share(leader.Explained.Mean)} of that spread";
        return $"{opening} lies between {SpreadWording.Value(outcome, low)} and {SpreadWording.Value(outcome, high)} "
            + $"for 90% of the inputs, and {cause}.";
    }

    private string DescribeShares(SampledOutcome outcome)
    {
        var ranked = Ranked(outcome);
        if (ranked.Count == 0)
        {
            return "";
        }

        string[] shares =
        [
            .. ranked.Where(input => input.Explained.Mean > 0 && !MayBeZero(input.Explained))
                .Select(input => $"{SpreadWording.Share(input.Explained.Mean)} from {input.Subject}"),
        ];
        double together = 1 - ranked.Sum(input => input.Explained.Mean);
        if (together > Math.Max(Noticeable, ranked.Sum(input => input.Explained.HalfWidth)))
        {
            shares = [.. shares, $"{SpreadWording.Share(together)} from inputs that act together"];
        }

        return $"Its mean is {Wording.WithInterval(outcome.Last.Mean, outcome.IsEffect)}."
            + (shares.Length > 0 ? $" Its variance comes {Spelling.Join(shares, "and")}." : "")
            + Advise(ranked)
            + DescribeZeros(ranked);
    }

    /// <summary>The error falls at least with the square root of the samples, so this is on the safe side.</summary>
    private string AdviseSamples()
    {
        // No number of samples makes the indices of mere noise worth knowing.
        var judged = outcomes.TrueForAll(IsMereNoise) ? outcomes : outcomes.FindAll(outcome => !IsMereNoise(outcome));
        string which = judged.Count < outcomes.Count ? $" of {SpreadWording.Subject(judged[0])}" : "";
        var indices = judged.SelectMany(Ranked).SelectMany(input => (Estimate[])[input.FirstOrder, input.Total]);
        double[] halfWidths = [.. indices.Select(index => index.HalfWidth)];
        if (halfWidths.Length == 0)
        {
            return "";
        }

        int samples = focus.Layout.Samples;
        int used = outcomes.Min(outcome => outcome.Last.Samples);
        if (used < FewestSamples)
        {
            string advice = samples < FewestSamples ? $" Use at least {FewestSamples}, and better 1,024." : "";
            return $"The indices need more samples: {used} are too few to trust them or their intervals.{advice}";
        }

        double widest = halfWidths.Max();
        string known = $"±{Math.Max(0.001, Math.Ceiling(1000 * widest) / 1000):0.000}";
        if (widest <= WantedHalfWidth)
        {
            return $"With {used:N0} samples, the indices{which} are known to {known} or better.";
        }

        // Samples that are still pending will come by themselves.
        int done = samples - focus.PendingSamples;
        double enough = done * Math.Pow(widest / WantedHalfWidth, 2);
        ulong needed = BitOperations.RoundUpToPowerOf2((ulong)Math.Min(Math.Ceiling(enough), int.MaxValue));
        string outlook = (double)needed / samples * spec.Points > Limits.Points
            ? "which would pass the limit on points"
            : "and the runs so far are reused";
        return $"The indices{which} need more samples: with {used:N0} the least certain is known to {known}. "
            + $"For ±{WantedHalfWidth}, {needed:N0} samples should be enough, {outlook}.";
    }
}
