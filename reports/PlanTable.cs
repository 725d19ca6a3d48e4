using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>What a spec would compute, as <c>ftl plan</c> and the page for a new sweep show it.</summary>
public static class PlanTable
{
    private const int ValuesShown = 8;

    /// <summary>Rows of a name and a value.</summary>
    public static string[][] Of(Spec spec, SweepTrial? trial, long stored, double seconds, int workers) =>
    [
        ["name", spec.Name],
        .. AxesOf(spec).Select(axis => new[] { axis.Name, Listed([.. spec.ValuesOf(axis)]) }),
        .. spec.Sampling?.Inputs.Select(input => new[] { input.Axis.Name, $"{input}" }) ?? [],
        ["times", Listed([.. spec.Times.Select(time => new AxisValue(time))])],
        .. DescribeCases(spec.Cases),
        .. trial is null ? Array.Empty<string[]>() : [["rule", trial.Summary]],
        .. spec.Sampling is { } sampling ? [["samples", DescribeSamples(sampling)]] : Array.Empty<string[]>(),
        ["points", $"{spec.Points:N0}"],
        ["runs", DescribeRuns(spec)],
        ["stored", $"{stored:N0}"],
        ["time", $"about {StatusWords.Duration(seconds)} on {Wording.Count(workers, "worker")}"],
    ];

    /// <summary>The swept axes, and those that say what is being studied even when they hold one value.</summary>
    public static IEnumerable<Parameter> AxesOf(Spec spec) =>
        spec.SweptAxes.Union([Parameter.Solver, Parameter.P, Parameter.Mu, Parameter.Epsilon])
            .Union(spec.WrittenAxes.Where(axis => axis.IsOwn))
            .Where(axis => spec.ValuesOf(axis).Count > 0)
            .OrderBy(axis => axis.Index);

    /// <summary>A row that says what was taken from a design, if there is one.</summary>
    private static string[][] DescribeCases(CaseIndex cases)
    {
        string labels = cases.LabelNames.Count > 0 ? $", labelled by {string.Join(", ", cases.LabelNames)}" : "";
        return cases.Count > 0 ? [["cases", $"{cases.Count:N0}{labels}"]] : [];
    }

    /// <summary>Such as <c>1,024, with 6 points each for 3 inputs and the noise</c>.</summary>
    private static string DescribeSamples(SampledGrid sampling)
    {
        var layouts = Enumerable.Range(0, sampling.Combinations).Select(sampling.LayoutOf).Distinct().ToList();
        var largest = layouts.MaxBy(layout => layout.Factors)!;
        string upTo = layouts.Exists(layout => layout.Factors < largest.Factors) ? "up to " : "";
        string factors = Wording.Count(largest.Inputs.Count, "input") + (largest.HasNoise ? " and the noise" : "");
        string times = sampling.Combinations > 1 ? $", at each of {sampling.Combinations:N0} combinations" : "";
        return $"{sampling.Samples:N0}, with {upTo}{Wording.Count(largest.PointsPerSample, "point")} each "
            + $"for {factors}{times}";
    }

    private static string DescribeRuns(Spec spec)
    {
        string coarser = spec.CoarserRuns > 0 ? $" ({spec.CoarserRuns:N0} of them for mesh_check)" : "";
        return spec.Replicates.Precision is null
            ? $"{spec.Runs:N0}{coarser}"
            : $"{spec.Runs:N0} at least{coarser}, with up to {spec.Replicates.Max:N0} replicates a point";
    }

    private static string Listed(AxisValue[] values)
    {
        static string Join(AxisValue[] some) =>
            string.Join(", ", some.Select(value => value.Word ?? TypedNumber.Show(value.Number!.Value)));

        return values.Length <= ValuesShown
            ? Join(values)
            : $"{Join(values[..3])} … {Join(values[^2..])} ({values.Length:N0} values)";
    }
}
