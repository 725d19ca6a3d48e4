using CsCheck;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class GridTests
{
    private static readonly (string Key, string[] Values)[] Choices =
    [
        ("solver", [.. Solvers.All.Select(solver => solver.Name)]),
        ("p", ["0", "0.5", "1"]),
        ("mu", ["0.5", "1"]),
        ("epsilon", ["0.01", "0.04"]),
        ("a", ["10", "5"]),
        ("nu", ["100", "30"]),
        ("sigma2", ["0.01", "0"]),
        ("knudsen", ["0.01", "1"]),
        ("rho", ["0.3", "0.5"]),
        ("particles", ["10", "20"]),
        ("cells", ["1", "2"]),
        ("scheme", ["local", "look-ahead"]),
        ("closure", ["paper", "finite-a"]),
    ];

    [Fact]
    public void The_last_axis_varies_fastest_whatever_the_order_of_the_keys()
    {
        var spec = Specs.With("epsilon: [0.01, 0.0001]\np: [1, 0]");
        Assert.Equal([1, 1, 0, 0], spec.Column(Parameter.P));
        Assert.Equal([10, 100, 10, 100], spec.Column(Parameter.A));
        Assert.Equal([Parameter.P, Parameter.Epsilon], spec.SweptAxes);
        Assert.Equal(16, spec.Runs);
    }

    /// <summary>The oracle builds every combination, and keeps the first of each key.</summary>
    [Fact]
    public void A_grid_is_the_distinct_points_of_its_cases_in_order_each_with_its_baseline()
    {
        var axis = Gen.OneOf(Choices).SelectMany(choice => Gen.Shuffle(choice.Values.ToArray()).Select(Gen.Int[1, 3],
            (values, count) => (choice.Key, Values: values.Take(count).ToArray())));
        Gen<Dictionary<string, string[]>> Layer(int most) =>
            axis.Array[0, most].Select(axes => axes.DistinctBy(given => given.Key).ToDictionary());
        foreach (var (top, cases) in Specs.Draw(Gen.Select(Layer(9), Layer(3).Array[0, 2]), 250))
        {
            // With the paper's closure among them some point has a solution, so the sweep is not refused.
            top["solver"] = [.. top.GetValueOrDefault("solver", ["equilibrium"]).Append("homogeneous").Distinct()];
            top["closure"] = [.. top.GetValueOrDefault("closure", []).Append("paper").Distinct()];
            top.TryAdd("rho", ["0.3"]);
            foreach (var own in cases)
            {
                own.Remove("closure");
            }

            var caseTexts = cases.Select(own => $"{{{Text(own)}}}");
            string listed = cases.Length > 0 ? $", cases: [{string.Join(", ", caseTexts)}]" : "";
            var spec = Spec.Parse($"{{{Text(top)}{listed}}}");
            var layers = cases.DefaultIfEmpty([]).Select(own => own.UnionBy(top, given => given.Key).ToDictionary());
            var expected = layers.SelectMany(Combinations).DistinctBy(scenario => PointKey.Of(scenario, 1)).ToList();

            Assert.Equal(expected.Select(scenario => PointKey.Of(scenario, 1)), spec.Keys());
            Assert.Equal(expected.Sum(scenario => scenario.HasParticles ? 4 : 1), spec.Runs);
            var indexes = spec.Keys().Index().ToDictionary(point => point.Item, point => (int?)point.Index);
            var baselineKeys = expected.Select(scenario => PointKey.Of(scenario with { P = 0 }, 1));
            int?[] baselines = [.. baselineKeys.Select(key => indexes.GetValueOrDefault(key))];
            Assert.Equal(baselines, Enumerable.Range(0, spec.Points).Select(spec.BaselineOf));
            var partners = Enumerable.Range(0, spec.Points).ToLookup(index => baselines[index]);
            Assert.All(Enumerable.Range(0, spec.Points),
                index => Assert.Equal(partners[index], spec.PartnersOf(index)));
        }
    }

    [Fact]
    public void An_axis_that_a_solver_ignores_adds_no_points_and_is_empty_in_its_rows()
    {
        var spec = Specs.With(
            "solver: [homogeneous, first-order]\na: 5\nmu: [0.5, 1]\nepsilon: 0.02\nscheme: [local, look-ahead]");
        Assert.Equal([0.5, 1, double.NaN], spec.Column(Parameter.Mu));
        Assert.Equal([0.02, 0.02, 0.02], spec.Column(Parameter.Epsilon));
        Assert.Equal([50, 50, double.NaN], spec.Column(Parameter.Nu));
        Assert.Equal([double.NaN, double.NaN, 50], spec.Column(Parameter.Cells));
        Assert.Equal([4, 4, 1], spec.AllPoints().Select(point => spec.ReplicatesOf(point.Scenario).Max));
        Assert.StartsWith("sweep.yaml:5: scheme is swept, but no solver", Assert.Single(spec.Warnings));
    }

    [Fact]
    public void Road_solvers_take_initial_and_the_others_rho()
    {
        var spec = Specs.With("""
            solver: [kinetic, homogeneous]
            headway: {max: 8}
            initial:
            - {from: 2, to: 3, rho: 0}
            - {from: 0, to: 2, rho: 0.5, headway: equilibrium}
            - {from: -1, to: 0, rho: 0.2}
            """);
        Assert.Equal(
            [new(-1, 0, 0.2, new(0, 8)), new(0, 2, 0.5, InitialHeadways.AtEquilibrium), new Block(2, 3, 0, default)],
            spec.PointAt(0).Scenario.Blocks);
        var withoutRoad = spec.PointAt(1).Scenario;
        Assert.Equal((0.3, new InitialHeadways(0, 8)), (withoutRoad.Density, withoutRoad.Headways));
        Assert.Equal([double.NaN, 0.3], spec.Column(Parameter.Rho));
        Assert.Equal([new Block(-4, 4, 0.5, new(0, 2))], Spec.Parse("rho: 0.5").PointAt(0).Scenario.Blocks);
    }

    [Fact]
    public void Only_solvers_with_particles_need_an_admissible_epsilon()
    {
        Assert.Equal([1], Specs.With("solver: equilibrium\nepsilon: 1").Column(Parameter.A));
        Assert.Equal(1, Specs.With("epsilon: 0.1569").Points);
        Assert.Equal(1, Specs.With("epsilon: 0.3\nsigma2: 0.01").Points);
    }

    [Fact]
    public void Points_without_a_solution_stay_in_the_grid_with_a_warning()
    {
        var spec = Specs.With("solver: equilibrium\nclosure: finite-a\np: {from: 0, to: 1, count: 5000}");
        Assert.Equal(5000, spec.Points);
        Assert.StartsWith("sweep.yaml:2: some points have no solution", Assert.Single(spec.Warnings));
    }

    [Fact]
    public void Times_are_sorted_and_distinct() =>
        Assert.Equal([0, 0.5, 1, 3], Specs.With("times: [3, {from: 1, to: 0, step: 0.5}, 1.0]").Times);

    [Fact]
    public void The_values_of_an_axis_are_those_that_some_case_takes()
    {
        var spec = Specs.With("p: 0.1\nmu: 0.2\ncases: [{p: 1, mu: 0}, {mu: [1, 0]}]");
        Assert.Equal([new(1), new AxisValue(0.1)], spec.ValuesOf(Parameter.P));
        Assert.Equal([new(0), new AxisValue(1)], spec.ValuesOf(Parameter.Mu));
        Assert.Equal([new AxisValue(Word: "kinetic")], spec.ValuesOf(Parameter.Solver));
        Assert.Empty(spec.ValuesOf(Parameter.A));
        Assert.StartsWith("sweep.yaml:2: mu has no effect", Assert.Single(spec.Warnings));
    }

    private static string Text(Dictionary<string, string[]> axes) =>
        string.Join(", ", axes.Select(axis => $"{axis.Key}: [{string.Join(", ", axis.Value)}]"));

    private static IEnumerable<Scenario> Combinations(Dictionary<string, string[]> axes)
    {
        IEnumerable<Scenario> points = [new Scenario().Scaled(0.01)];
        foreach (string key in Choices.Select(choice => choice.Key).Where(axes.ContainsKey))
        {
            points = points.SelectMany(point => axes[key].Select(value => Set(point, key, value)));
        }

        return points;
    }

    private static Scenario Set(Scenario point, string key, string text)
    {
        double value = TypedNumber.Parse(text) ?? 0;
        var headways = InitialHeadways.Around(value);
        return key switch
        {
            "solver" => point with { Solver = Solvers.Named(text) },
            "p" => point with { P = value },
            "mu" => point with { Mu = value },
            "epsilon" => point.Scaled(value),
            "a" => point with { A = value },
            "nu" => point with { Nu = value },
            "sigma2" => point with { Sigma2 = value },
            "knudsen" => point with { Knudsen = value },
            "rho" => point with { Density = value, Headways = headways, Blocks = [new(-4, 4, value, headways)] },
            "particles" => point with { Particles = (int)value },
            "cells" => point with { Cells = (int)value },
            "scheme" => point with { Scheme = text == "local" ? Scheme.Local : Scheme.LookAhead },
            _ => point with { Closure = text == "paper" ? Closure.Paper : Closure.FiniteA },
        };
    }
}
