using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.Statistics;

namespace FtlOrleans.Tests;

/// <summary>The bound of <c>mesh_check</c> against known errors. <c>bench/run mesh</c> tries many more roads.</summary>
[OnlyComputes]
public class MeshErrorTests
{
    private const string Checked = "mesh_check: true\n";

    private static readonly string[] Shown = ["local_speed_variance", "flux", "variance_reduction", "flux_change"];

    [Theory]
    [InlineData(0.5)]
    [InlineData(0.75)]
    [InlineData(1)]
    public void An_error_of_any_order_from_a_half_to_one_is_bounded_within_twice_itself(double order)
    {
        double Value(int cells) => 1 + Math.Pow(cells, -order);

        var mesh = Exact(Value(200), Value(100), Value(50));

        Assert.InRange(mesh.Bound / (Value(200) - 1), 1, 2);
        Assert.True(mesh.Converges);
    }

    [Fact]
    public void Two_meshes_that_agree_by_chance_do_not_hide_the_error() =>
        Assert.InRange(Exact(32.7, 32.7, 31.5).Bound, 32.7 - 32.2, 4 * (32.7 - 32.2));

    [Fact]
    public void Nor_do_three_that_agree_where_the_value_turns_round() =>
        Assert.InRange(Exact(32.6, 32.6, 32.7, 31.5).Bound, 32.6 - 32.2, 4 * (32.6 - 32.2));

    [Theory]
    [InlineData(1.3, 1.1, 1, false)]
    [InlineData(1.3, 1, 1.1, false)]
    [InlineData(1.3, 1.2, 1, true)]
    [InlineData(1 + 3e-9, 1 + 1e-9, 1, true)]
    public void Steps_that_grow_show_no_convergence(double value, double onHalf, double onQuarter, bool converges) =>
        Assert.Equal(converges, Exact(value, onHalf, onQuarter).Converges);

    [Fact]
    public async Task The_intervals_hold_the_fine_road_at_50_and_at_200_cells()
    {
        var data = PlainLoop.Data(
            Roads.FirstTest + Checked + "p: [0, 1]\nepsilon: [1e-2, 1e-3]\ncells: [50, 200]\nreplicates: 8");
        var rows = (await data.Table("summary")).FindAll(row => row["p"] == 1);
        List<double> excesses = [];
        foreach (var fine in CsvTable.Reference("fine_road.csv"))
        {
            foreach (var row in rows.Where(row => row["epsilon"] == fine["epsilon"]))
            {
                foreach (string column in Shown)
                {
                    double real = Math.Abs(row[column] - fine[column]);
                    double noise = Student.Quantile(7) * row[$"{column}_se"];
                    double mesh = row[$"{column}_mesh_error"];
                    Cases.Report($"{column} at {row["epsilon"]}, {row["cells"]} cells: "
                        + $"off by {real:G2}, noise {noise:G2}, mesh {mesh:G2}");
                    Assert.InRange(real, 0, noise + mesh);
                    excesses.Add(real > 2 * noise ? mesh / real : double.NaN);
                }
            }
        }

        Assert.Equal(16, excesses.Count);
        Assert.InRange(excesses.Where(double.IsFinite).Median(), 1, 4);
    }

    [Fact]
    public async Task First_order_holds_its_exact_Riemann_solutions()
    {
        RiemannProblem[] problems =
        [
            new(Left: 0.15, Right: 0.5, Place: 0, A: 10, P: 0.5, Time: 3),
            new(Left: 0.8, Right: 0.1, Place: 0, A: 10, P: 1, Time: 2),
            new(Left: 0.05, Right: 0.9, Place: 0.3, A: 3, P: 0.5, Time: 2),
            new(Left: 0.3, Right: 0.05, Place: -0.7, A: 30, P: 0.2, Time: 3),
        ];
        List<(Estimate Stated, double Truth)> trials = [];
        foreach (var problem in problems)
        {
            var exact = problem.Solve();
            foreach (var result in await Assisted(problem.Text + Checked + "cells: [50, 200]"))
            {
                trials.AddRange(exact.Select(truth => (result[0, truth.Key], truth.Value)));
            }
        }

        AssertCoverage(trials);
    }

    [Fact]
    public async Task Look_ahead_holds_a_run_on_eight_and_sixteen_times_the_cells()
    {
        const string Road = Roads.FirstTest + "scheme: look-ahead\np: [0, 0.5]\nepsilon: 1e-3\ntimes: [1.5, 3]\n";
        var fine = Assert.Single(await Assisted(Road + "cells: 800\nparticles: 2e5\nreplicates: 2"));

        var results = await Assisted(Road + Checked + "cells: [50, 100]");

        AssertCoverage(
        [
            .. from result in results
               from time in Enumerable.Range(0, 2)
               from column in Shown
               select (result[time, column], fine[time, column].Mean),
        ]);
    }

    [Fact]
    public async Task The_bands_along_the_road_hold_a_finer_profile()
    {
        const string Road = Roads.FirstTest + "solver: first-order\np: 0.5\n";
        var coarse = Assert.Single(await Assisted(Road + Checked + "cells: 100"));
        var fine = Assert.Single(await Assisted(Road + "cells: 900"));

        // Cell 9i + 4 of the fine mesh has the centre of cell i.
        var errors = Enumerable.Range(0, 100)
            .Select(cell => (
                Stated: coarse.WithMeshError(0, cell, ProfileField.Density),
                Truth: fine[0, (9 * cell) + 4, ProfileField.Density].Mean))
            .Where(trial => trial.Truth > 0.01)
            .ToList();

        double held = errors.Average(trial => Holds(trial.Stated, trial.Truth) ? 1 : 0);
        Cases.Report($"held {held:P0} of {errors.Count}");
        Assert.InRange(held, 0.9, 1);
    }

    /// <summary>Uniform traffic on a ring is the same on every mesh, so every step here is noise.</summary>
    [Fact]
    public async Task Noise_does_not_pass_for_mesh_error()
    {
        List<Estimate> estimates = [];
        for (int seed = 1; seed <= 20; seed++)
        {
            var result = Assert.Single(await Assisted(
                $"{Checked}rho: 0.4\np: [0, 0.5]\ncells: 16\nparticles: 20000\ntimes: 1\nreplicates: 8\nseed: {seed}"));
            estimates.AddRange(Shown.Select(column => result[0, column]));
        }

        double[] shares = [.. estimates.Select(estimate => estimate.Mesh.Value.Bound / estimate.HalfWidth)];
        Cases.Report($"mesh over noise: mean {shares.Mean():F2}, larger in {shares.Count(share => share > 1)} of 80");
        Assert.Equal(0, shares.Median());
        Assert.InRange(shares.Mean(), 0, 0.5);
        Assert.InRange(estimates.Count(estimate => !estimate.Mesh.Value.Converges), 0, 1);
    }

    private static MeshError Exact(params double[] onEachMesh)
    {
        var steps = default(MeshSteps);
        steps.Add(onEachMesh);
        return steps.ToError(exact: true).Value;
    }

    private static async Task<List<PointResult>> Assisted(string spec) =>
        (await PlainLoop.Data(spec).Results()).FindAll(result => result.Point.Scenario.P > 0);

    private static bool Holds(Estimate stated, double truth) => Math.Abs(stated.Mean - truth) <= stated.WholeError;

    /// <summary>Nine in ten must hold. Where the mesh's error shows, a typical bound is under 4 times it.</summary>
    private static void AssertCoverage(List<(Estimate Stated, double Truth)> trials)
    {
        double held = trials.Average(trial => Holds(trial.Stated, trial.Truth) ? 1 : 0);
        double excess = trials
            .Where(trial => Math.Abs(trial.Stated.Mean - trial.Truth) > 2 * trial.Stated.HalfWidth)
            .Select(trial => trial.Stated.Mesh.Value.Bound / Math.Abs(trial.Stated.Mean - trial.Truth))
            .Median();

        foreach (var (stated, truth) in trials.Where(trial => !Holds(trial.Stated, trial.Truth)))
        {
            Cases.Report($"missed {truth:G6} with {stated.Mean:G6} ± {stated.WholeError:G2}");
        }

        Cases.Report($"held {held:P0} of {trials.Count}, stated over real {excess:F1}");
        Assert.InRange(held, 0.9, 1);
        Assert.InRange(excess, 1, 4);
    }
}
