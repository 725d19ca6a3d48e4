using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.RootFinding;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class SecondOrderTests
{
    /// <summary>h at t = 3 in a steered block that keeps its shape: s_d + (6 − s_d)·e^(−3pμρ/1.01).</summary>
    private const double RigidHeadway = 5.2337;

    [Theory]
    [InlineData(0.5, 0.3, 0.01)]
    [InlineData(1, 1, 2)]
    [InlineData(0.5, 1, 0)]
    [InlineData(0, 1, 0)]
    public void A_uniform_state_relaxes_exactly(double p, double mu, double knudsen)
    {
        var scenario = FirstTest("second-order", p, 50) with
        {
            Mu = mu,
            Knudsen = knudsen,
            Blocks = [new(-4, 4, 0.4, new(0, 10))],
        };

        var seen = scenario.Last();

        double exact = p == 0 ? 5 : 2.25 + (2.75 * Math.Exp(-p * mu * 0.4 * 3 / (knudsen * 101)));
        Assert.Equal(50, seen.Cells);
        Assert.All(seen.Along(ProfileField.MeanHeadway), headway => Near(exact, headway, 1e-12));
    }

    [Fact]
    public void Faster_traffic_ahead_opens_a_vacuum()
    {
        double Distance(int cells)
        {
            var scenario = Riemann(cells, 2.5, 15);
            var seen = scenario.Last();
            Assert.All(seen.Along(ProfileField.MeanHeadway).Where(double.IsFinite),
                headway => Assert.InRange(headway, 2.5 - 1e-9, 15 + 1e-9));
            var exact = Enumerable.Range(0, cells).Select(i => scenario.Road.CellCentre(i, cells))
                .Select(x => x < 0.2 ? 0.8 : x < 0.6 ? 0 : 0.2);
            return L1(exact, seen.Along(ProfileField.Density), 2);
        }

        double[] distances = [Distance(100), Distance(400), Distance(1600)];

        Report(string.Join(' ', distances));
        Assert.All(distances.Zip(distances.Skip(1)), pair => Assert.InRange(pair.First / pair.Second, 2, 5));
        Assert.All(distances.Zip([0.033, 0.013, 0.0046]), pair => Assert.InRange(pair.First, 0, pair.Second));
    }

    [Fact]
    public void Slower_traffic_ahead_gathers_a_delta_shock()
    {
        // The shock moves at the speed of the mean headway of what it has swept up from both sides.
        static (double Behind, double Ahead) Swept(double headway) =>
            (0.8 * (0.6 - TrafficLaws.Speed(headway, 10)), 0.2 * (TrafficLaws.Speed(headway, 10) - 0.2));
        double inside = Brent.FindRoot(h => (Swept(h).Behind * (15 - h)) + (Swept(h).Ahead * (2.5 - h)), 2.5, 15);
        double place = TrafficLaws.Speed(inside, 10);
        var scenario = Riemann(400, 15, 2.5);

        var seen = scenario.Last();

        var excess = seen.Along(ProfileField.Density)
            .Select((density, i) => (X: scenario.Road.CellCentre(i, 400), Density: density))
            .Select(cell => (cell.X, Mass: (cell.Density - (cell.X < place ? 0.8 : 0.2)) * 0.005)).ToList();
        double mass = excess.Where(cell => Math.Abs(cell.X - place) < 0.04).Sum(cell => cell.Mass);
        double peak = excess.MaxBy(cell => cell.Mass).X;
        Report($"mass {mass} of {Swept(inside).Behind + Swept(inside).Ahead}, at {peak} for {place}");
        Near(Swept(inside).Behind + Swept(inside).Ahead, mass, 0.0025);
        Assert.Equal(place, peak, 0.005 / 2);
        Assert.All(seen.Along(ProfileField.MeanHeadway), headway => Assert.InRange(headway, 2.5 - 1e-9, 15 + 1e-9));
    }

    [Theory]
    [InlineData(200, 0.75)]
    [InlineData(800, 0.95)]
    [InlineData(3200, 0.98)]
    public void Beside_a_vacuum_the_core_of_a_block_is_rigid_and_a_thin_spray_holds_the_excess_headway(
        int cells, double leastShareOfExcess)
    {
        var seen = SteeredBlock(cells).Last();

        var spray = Enumerable.Range(0, cells).Where(i => seen[i, ProfileField.Density] is > 0 and < 0.037);
        double ShareOfMass(int cell) => seen[cell, ProfileField.Density] * 8 / cells / seen[Statistic.Mass];
        double excessInSpray = spray.Sum(i => ShareOfMass(i) * (seen[i, ProfileField.MeanHeadway] - RigidHeadway));
        double excess = seen[Statistic.MeanHeadway] - RigidHeadway;
        Near(RigidHeadway, seen[cells / 2, ProfileField.MeanHeadway], 1e-5);
        Assert.InRange(seen[Statistic.MeanHeadway], 5.85, 5.95);
        Assert.InRange(spray.Sum(ShareOfMass), 0.009, 0.012);
        Assert.InRange(excessInSpray / excess, leastShareOfExcess, 1);
    }

    [Theory]
    [InlineData(0, RigidHeadway, 0.001)]
    [InlineData(0.1, 5.98, 0.02)]
    [InlineData(0.01, 5.91, 0.02)]
    public void With_no_mesh_at_all_a_short_ramp_at_the_front_of_a_block_raises_its_headway_as_much(
        double ramp, double headway, double tolerance) =>
        Assert.Equal(headway, Parcels.MeanHeadwayOfBlock(ramp), tolerance);

    [Fact]
    public void With_assistance_a_small_step_in_density_grows_the_more_the_finer_the_mesh()
    {
        static double Growth(int cells)
        {
            InitialHeadways start = new(6, 6);
            Block[] blocks = [new(-4, -2, 0.36, start), new(-2, 0, 0.37, start), new(0, 4, 0.36, start)];
            var seen = (SteeredBlock(cells) with { Blocks = blocks }).Last();
            return (seen.Along(ProfileField.Density).Max() - 0.36) / 0.01;
        }

        Assert.Equal(1.5, Growth(200), 0.1);
        Assert.Equal(3.3, Growth(800), 0.1);
        Assert.Equal(14, Growth(3200), 0.5);
    }

    private static Scenario SteeredBlock(int cells) => new()
    {
        Solver = Solvers.SecondOrder,
        P = 0.63,
        Mu = 0.41,
        Cells = cells,
        Blocks = [new(-2, 0, 0.37, new(6, 6))],
    };

    private static Scenario Riemann(int cells, double behind, double ahead) => new()
    {
        Solver = Solvers.SecondOrder,
        Cells = cells,
        Road = new(-1, 1, Boundary.Open),
        Blocks = [new(-1, 0, 0.8, new(behind, behind)), new(0, 1, 0.2, new(ahead, ahead))],
        Times = [1],
    };
}
