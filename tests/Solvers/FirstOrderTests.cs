using FtlOrleans.Kinetics;
using FtlOrleans.Kinetics.Core;
using MathNet.Numerics;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class FirstOrderTests
{
    [Fact]
    public void The_first_test_matches_the_reference()
    {
        foreach (var rows in CsvTable.Reference("first_order.csv").GroupBy(row => (P: row["p"], A: row["a"])))
        {
            var seen = (FirstTest("first-order", rows.Key.P, 400) with { A = rows.Key.A }).Last();
            double distance = L1(rows.Select(row => row["density"]), seen.Coarse(), 8);

            Report($"{rows.Key}: L1 {distance:G2}");
            Assert.InRange(distance, 0, 0.0045);
            Assert.Equal(1, seen[Statistic.Mass], 1e-12);
            Assert.All(seen.Along(ProfileField.Density), density => Assert.InRange(density, 0, 0.3));
        }
    }

    [Theory]
    [InlineData(false, 0, 0.1)]
    [InlineData(false, 1, 5000)]
    [InlineData(true, 0.05, 10)]
    public void The_table_follows_the_equilibrium_flux(bool finiteA, double p, double a)
    {
        var closure = finiteA ? Closure.FiniteA : Closure.Paper;
        var scenario = FirstTest("first-order", p, 50) with { A = a, Closure = closure };
        var table = new FluxTable(scenario);
        Assert.True(table.Fill(FluxTable.Nodes));
        double[] densities = [.. Enumerable.Range(1, 199).Select(i => i / 200.0)];
        double Flux(double rho) =>
            rho * EquilibriumLaw.For(scenario, TrafficLaws.DesiredHeadway(rho)).Moments.MeanSpeed;
        double[] exact = [.. densities.Select(Flux)];
        double error = densities.Zip(exact, (rho, flux) => Math.Abs(table.Flux(rho) - flux)).Max() / exact.Max();

        Report($"error over capacity: {error:G2}");
        Assert.InRange(error, 0, 2e-9);
    }

    [Fact]
    public void A_sine_wave_converges_at_fifth_order()
    {
        double Error(int cells)
        {
            double width = 2.0 / cells;
            double MeanIn(int cell) =>
                (double.CosPi(cell * width) - double.CosPi((cell + 1) * width)) / (Math.PI * width);
            double[] exact = [.. Enumerable.Range(0, cells).Select(MeanIn)];
            return March(new(u => u, -2, 2), exact, width, null, 1, Math.Pow(width, 5.0 / 3) / 2)
                .Zip(exact, (x, y) => Math.Abs(x + y)).Max();
        }

        double[] errors = [Error(20), Error(40), Error(80), Error(160)];

        Report(string.Join(' ', errors));
        Assert.All(errors.Zip(errors.Skip(1)), pair => Assert.InRange(Math.Log2(pair.First / pair.Second), 4.7, 5.5));
        Assert.All(errors.Zip([1.46e-3, 4.61e-5, 1.48e-6, 4.37e-8]), pair => Near(pair.Second, pair.First, 0.1));
        Assert.All(errors.Zip([1.4e-3, 4.8e-5, 1.5e-6, 4.5e-8]), pair => Assert.InRange(pair.First, 0, pair.Second));
    }

    [Fact]
    public void The_fall_back_keeps_fifth_order_across_an_inflection()
    {
        // q = u³/3 carries u(x, 0) = sin(πx)/2 along x + u²t. The mean over a cell is taken by quadrature.
        static double Exact(double x, double time) =>
            Enumerable.Range(0, 40).Aggregate(0.0, (u, _) => double.SinPi(x - (u * u * time)) / 2);

        double Error(int cells)
        {
            double width = 2.0 / cells;
            double MeanIn(int cell, double time) =>
                Integrate.GaussLegendre(x => Exact(x, time), cell * width, (cell + 1) * width, 5) / width;
            double[] At(double time) => [.. Enumerable.Range(0, cells).Select(cell => MeanIn(cell, time))];
            double[] solved = March(new(u => u * u * u / 3, -1, 1), At(0), width, null, 0.3, Math.Pow(width, 5.0 / 3));
            return L1(At(0.3), solved, 2);
        }

        Assert.InRange(Math.Log2(Error(80) / Error(640)) / 3, 4.5, 6);
    }

    [Theory]
    [InlineData("Buckley-Leverett", 1, 0, 0.44721, 1.61803)]
    [InlineData("Kurganov-Petrova-Popov", 0, 1, 0.61237, 0.11237)]
    [InlineData("Kurganov-Petrova-Popov", 1, 0, 0.13397, 0.18301)]
    public void A_non_convex_flux_gives_the_entropy_solution(
        string name, double left, double right, double foot, double shockSpeed)
    {
        const int Cells = 400;
        Func<double, double> flux = name == "Buckley-Leverett"
            ? u => u * u / ((u * u) + ((1 - u) * (1 - u) / 4))
            : u => u < 0.5 ? u * (1 - u) / 4 : (u * u / 2) - (u / 2) + (3.0 / 16);
        double time = name == "Buckley-Leverett" ? 0.4 : 1.5, width = 1.0 / Cells, sign = right - left;
        double[] places = [.. Enumerable.Range(0, Cells).Select(i => ((i + 0.5) * width) - 0.2)];

        double[] start = [.. places.Select(x => x < 0 ? left : right)];

        double[] solved = March(new(flux, 0, 1), start, width, left, time, double.PositiveInfinity);

        // Osher's formula: the state at x/t = ξ makes ±(q(u) − ξu) least.
        double[] states = [.. Enumerable.Range(0, 2001).Select(i => i / 2000.0)];
        double[] exact = [.. places.Select(x => states.MinBy(u => sign * (flux(u) - (x / time * u))))];
        int shock = Enumerable.Range(0, Cells - 1).MaxBy(i => Math.Abs(solved[i + 1] - solved[i]));
        double beside = solved[shock + (name == "Buckley-Leverett" ? -4 : 8)];
        Report($"L1 {L1(exact, solved, 1):G2}, shock at {places[shock] / time:G4}, beside {beside:G4}");
        Assert.InRange(L1(exact, solved, 1), 0, 0.003);
        Assert.Equal(shockSpeed * time, places[shock] + (width / 2), 2 * width);
        Assert.Equal(foot, beside, 0.035);
    }

    [Theory]
    [InlineData(1, 0, 0.1)]
    [InlineData(0.9, 0.05, 10)]
    [InlineData(0.1, 0.95, 1)]
    [InlineData(1, 0.001, 3000)]
    public void A_jump_on_an_open_road_follows_Oshers_formula(double left, double right, double a)
    {
        var scenario = FirstTest("first-order", 0.5, 400) with
        {
            A = a,
            Road = new(-4, 4, Boundary.Open),
            Blocks = [new(-4, 0, left, default), new(0, 4, right, default)],
            Times = [2],
        };
        var states = Enumerable.Range(0, 2001).Select(i => left + ((right - left) * i / 2000))
            .Select(rho => (Density: rho, Flux: rho > 0 ? Equilibrium.Flux(rho, 0.5, a) : 0)).ToList();
        var exact = Enumerable.Range(0, 400).Select(i => scenario.Road.CellCentre(i, 400) / 2)
            .Select(ray => states.MinBy(state => (right - left) * (state.Flux - (ray * state.Density))).Density);

        // A shock's place within its cell is worth up to half a cell of the jump.
        Assert.InRange(L1(exact, scenario.Last().Along(ProfileField.Density), 8), 0, 0.02);
    }

    [Fact]
    public void Look_ahead_particles_come_closer_to_it_on_finer_meshes()
    {
        var exact = CsvTable.Reference("first_order.csv").Where(row => row["p"] == 0.5 && row["a"] == 10)
            .Select(row => row["density"]).ToList();
        double Distance(int cells)
        {
            var scenario = FirstTest("kinetic", 0.5, cells) with { Scheme = Scheme.LookAhead, Knudsen = 0 };
            return L1(exact, scenario.Last().Coarse(), 8);
        }

        double[] distances = [Distance(100), Distance(200), Distance(400)];

        Report(string.Join(' ', distances));
        Assert.Equal(distances.OrderDescending(), distances);
        Assert.InRange(distances[^1], 0, 0.04);
    }

    private static double[] March(
        ScalarFlux flux, double[] start, double width, double? feed, double time, double longestStep)
    {
        var scheme = new WenoScheme(flux, start.Length, width, feed);
        double[] state = [.. start];
        int steps = (int)Math.Ceiling(time / Math.Min(longestStep, scheme.LongestStep));
        for (int step = 0; step < steps; step++)
        {
            scheme.Step(state, time / steps);
        }

        return state;
    }
}
