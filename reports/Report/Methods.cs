using FtlOrleans.Input;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>A paragraph for a paper: the model, the schemes, the sizes, the errors and the version.</summary>
internal sealed class Methods(Spec spec)
{
    public const string PaperReference =
        "B. Piccoli, A. Tosin and M. Zanella, Model-based assessment of the impact of driver-assist vehicles using "
        + "kinetic theory, Zeitschrift für angewandte Mathematik und Physik (2020), doi:10.1007/s00033-020-01383-9.";

    private const int MostListed = 6;
    private const int MostBlocksListed = 3;

    /// <summary>Whether some point uses an axis, by its index.</summary>
    private readonly bool[] used = new bool[spec.WrittenAxes.Max(axis => axis.Index) + 1];

    /// <summary>The first point of each way of computing.</summary>
    private readonly List<Scenario> kinds = [];

    public static string SoftwareReference =>
        $"The FtlOrleans authors, FtlOrleans, version {Manifest.Version}, software under the MIT licence.";

    public void Add(Point point)
    {
        var scenario = point.Scenario;
        for (int axis = 0; axis < used.Length; axis++)
        {
            // The tables show a lone μ even where it plays no part.
            used[axis] = used[axis]
                || (point.Values[axis] != default && (axis != Parameter.Mu.Index || scenario.Uses(Parameter.Mu)));
        }

        if (!kinds.Exists(kind => AreDescribedAlike(kind, scenario)))
        {
            kinds.Add(scenario);
        }
    }

    public string ToParagraph(int numericsVersion)
    {
        string[] sentences =
        [
            DescribeModel(),
            DescribeParameters(),
            DescribeScaling(),
            DescribeStart(),
            .. kinds.Select(kind => kind.Solver.Describe(kind)).Distinct(),
            DescribeSizes(),
            DescribeSampling(),
            DescribeEffects(),
            DescribeNoise(),
            DescribeMesh(),
            $"All results were computed with FtlOrleans {Manifest.Version} (numerics version {numericsVersion}) [2].",
        ];
        return string.Join(' ', sentences.Where(sentence => sentence != ""));
    }

    private static string Range(double from, double to) =>
        $"[{Wording.Number(from)},\u00a0{Wording.Number(to)}]".Replace('-', '−');

    private static string Listed(double[] values, Func<double, string> show) => values.Length > MostListed
        ? $"{values.Length:N0} values from {show(values.Min())} to {show(values.Max())}"
        : Spelling.Join([.. values.Order().Select(show)], "and");

    /// <summary>Such as <c>mu = 0.1 and 1</c>, or <c>p at 11 values from 0 to 1</c>.</summary>
    private static string Setting(string name, double[] values) =>
        $"{name} {(values.Length > MostListed ? "at" : "=")} {Listed(values, value => Wording.Number(value))}";

    private static string DescribeState(Scenario scenario, InitialHeadways start) => start.Equilibrium
        ? "headways at equilibrium"
        : $"{(scenario.HasHeadways ? "headways" : "speeds")} uniform on {Range(start.Min, start.Max)}";

    private bool Uses(Parameter axis) => axis.Index < used.Length && used[axis.Index];

    private double[] ValuesOf(Parameter axis) => [.. spec.ValuesOf(axis).Select(value => value.Number!.Value)];

    private string DescribeModel()
    {
        List<string> changes = [];
        if (spec.Rule is not null)
        {
            changes.Add("an interaction rule of our own");
        }

        if (spec.DesiredHeadway is { } headway)
        {
            changes.Add($"the desired headway {headway.Replace(' ', '\u00a0')}");
        }

        var ways = spec.ValuesOf(Parameter.Assist).Select(value => value.Word == Parameter.Assist.Words![0]
            ? "the share of interactions that are assisted"
            : "the share of vehicles that are always assisted");
        bool readsP = spec.Rule is not { } own || own.Rule.Uses(Parameter.P);
        return "We used the kinetic follow-the-leader model of Piccoli, Tosin and Zanella [1], in dimensionless units"
            + $"{Wording.Around(", with ", string.Join(" and ", changes))}."
            + (readsP ? $" Here p is {string.Join(", or ", ways)}." : "");
    }

    private string DescribeParameters()
    {
        string[] settings =
        [
            .. spec.WrittenAxes
                .Where(axis => Uses(axis) && axis.Range is { IsWhole: false } && spec.ValuesOf(axis).Count > 0)
                .Select(axis => Setting(axis.Name, ValuesOf(axis))),
        ];
        string opening = spec.Cases.Count > 0
            ? $"The parameters were combined in {Wording.Count(spec.Cases.Count, "listed case")}, from "
            : "The parameters were ";
        return Wording.Around(opening, string.Join("; ", settings), ".");
    }

    private string DescribeScaling()
    {
        (Parameter Axis, string Formula)[] scaled =
        [
            (Parameter.A, "a = 1/√ε"), (Parameter.Nu, "ν = 1/ε"), (Parameter.Sigma2, "σ² = ε"),
            (Parameter.Knudsen, "κ = ε"),
        ];
        string[] followed =
        [
            .. scaled.Where(one => Uses(one.Axis) && spec.ValuesOf(one.Axis).Count == 0 && !spec.IsUncertain(one.Axis))
                .Select(one => one.Formula),
        ];
        return followed.Length == 0 ? "" : $"The scaling was {Spelling.Join(followed, "and")}.";
    }

    private static bool AreDescribedAlike(Scenario one, Scenario other) =>
        one.Solver == other.Solver && one.Scheme == other.Scheme && one.Closure == other.Closure
        && (one.Knudsen == 0) == (other.Knudsen == 0);

    private string DescribeStart()
    {
        string times = "Results were taken at " + (spec.Times.Length > MostListed
            ? $"{spec.Times.Length:N0} times up to t = {Wording.Number(spec.Times[^1])}"
            : Setting("t", spec.Times));

        // A solver that reads the initial headways says more of the start.
        if (kinds.Where(kind => kind.HasRoad).MinBy(kind => kind.Solver.StartsFromDensityAlone) is not { } first)
        {
            bool evolves = kinds.Exists(kind => kind.Solver.Evolves(kind));
            return evolves ? $"Traffic was uniform in space.{DescribeUniformStart(kinds[0])} {times}." : "";
        }

        var road = first.Road;
        string kind = road.Boundary == Boundary.Periodic ? "a ring" : "open, and fed with its initial state";
        string opening = $"The road {Range(road.From, road.To)} was {kind}.";
        if (!spec.HasInitial)
        {
            return $"{opening} It started at a uniform density.{DescribeUniformStart(first)} {times}.";
        }

        var blocks = first.Blocks.Select(block => $"density {Wording.Number(block.Density)} on "
            + $"{Range(block.From, block.To)}{DescribeBlockState(first, block)}");
        string start = first.Blocks.Length > MostBlocksListed
            ? $"{first.Blocks.Length:N0} blocks of constant density"
            : string.Join(", and ", blocks);
        return $"{opening} It started with {start}. {times}.";
    }

    /// <summary>A default start follows s_d, which may differ from point to point.</summary>
    private string DescribeBlockState(Scenario scenario, Block block) =>
        scenario.Solver.StartsFromDensityAlone || spec.DesiredHeadway is not null
            ? ""
            : $" with {DescribeState(scenario, block.Headways)}";

    private string DescribeUniformStart(Scenario scenario)
    {
        string usual = scenario.HasHeadways
            ? "headways uniform between 0 and twice the desired one"
            : $"speeds uniform on {Range(0, 1)}";
        string state = spec.GivenStart is { } start ? DescribeState(scenario, start) : usual;
        return scenario.Solver.StartsFromDensityAlone ? "" : $" Vehicles started with {state}.";
    }

    private string DescribeSizes()
    {
        string Size(Parameter axis, string noun) =>
            Uses(axis) ? $"{Listed(ValuesOf(axis), value => $"{value:N0}")} {noun}" : "";

        string[] sizes = [Size(Parameter.Particles, "simulated vehicles"), Size(Parameter.Cells, "cells")];
        return Wording.Around("Runs had ", string.Join(" and ", sizes.Where(size => size != "")), ".");
    }

    private string DescribeEffects()
    {
        if (spec.IsUncertain(Parameter.P) || ValuesOf(Parameter.P) is not { Length: > 1 } rates || !rates.Contains(0))
        {
            return "";
        }

        return "Effects are relative to the same point at p = 0"
            + (spec.HasParticles ? ", with common random numbers" : "")
            + (Uses(Parameter.Cells) ? ", and the variance is that of the speed within a cell." : ".");
    }

    private string DescribeSampling()
    {
        if (spec.Sampling is not { } sampling)
        {
            return "";
        }

        string inputs = string.Join("; ", sampling.Inputs.Select(input => $"{input.Axis.Name}, {input}"));
        string noise = spec.HasParticles ? ", with the simulation's noise as a further input" : "";
        return $"The uncertain inputs were independent: {inputs}. Their Sobol' indices come from {sampling.Samples:N0} "
            + $"samples of a scrambled Sobol' sequence in Saltelli's design, with a polynomial control variate{noise}. "
            + $"Intervals are 95% Student intervals over {SampleDesign.Scramblings} independent scramblings.";
    }

    private string DescribeNoise()
    {
        var replicates = spec.Replicates;
        if (!spec.HasParticles)
        {
            return "";
        }

        if (spec.Sampling is not null)
        {
            return $"Each point had {Wording.Count(replicates.Min, "replicate")}.";
        }

        if (replicates.Precision is { } precision)
        {
            return $"Intervals are 95% Student intervals over {replicates.Min:N0} to {replicates.Max:N0} independent "
                + $"replicates, added until the half-width for the {precision.Column.Replace('_', ' ')} was at most "
                + $"{Wording.Percent(precision.RelativeError)} of its value.";
        }

        return replicates.Min == 1
            ? "Each point had one replicate, so its sampling error is unknown."
            : $"Intervals are 95% Student intervals over {replicates.Min:N0} independent replicates.";
    }

    private string DescribeMesh()
    {
        if (!Uses(Parameter.Cells))
        {
            return "";
        }

        bool isKnown = spec.ChecksMesh && ValuesOf(Parameter.Cells).Max() >= CoarserMeshes.FewestCells
            && !(spec.HasParticles && spec.Replicates.Max == 1);
        if (!isKnown)
        {
            return "The error of the mesh was not estimated.";
        }

        string points = ValuesOf(Parameter.Cells).Min() >= CoarserMeshes.FewestCells
            ? "each point"
            : $"only the points with at least {CoarserMeshes.FewestCells} cells";
        return $"The error of the mesh was bounded by repeating {points} on coarser meshes, and is "
            + (spec.Sampling is null ? "added to its intervals." : "stated apart.");
    }
}
