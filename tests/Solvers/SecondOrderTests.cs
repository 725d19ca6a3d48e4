using FtlOrleans.Kinetics.Core;
using MathNet.Numerics.RootFinding;
using static FtlOrleans.Tests.Cases;

namespace FtlOrleans.Tests;

public class SecondOrderTests
{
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

    private static Scenario Riemann(int cells, double behind, double ahead) => new()
    {
        Solver = Solvers.SecondOrder,
        Cells = cells,
        Road = new(-1, 1, Boundary.Open),
        Blocks = [new(-1, 0, 0.8, new(behind, behind)), new(0, 1, 0.2, new(ahead, ahead))],
        Times = [1],
    };
}
