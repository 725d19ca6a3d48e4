using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

public class RoadTests
{
    [Fact]
    public void Mass_is_conserved_and_no_headway_is_negative_on_random_roads()
    {
        var random = new Random(2);
        foreach (string spec in Enumerable.Range(0, 150).Select(_ => RandomRoads.Spec(random)))
        {
            var scenario = Spec.Parse(spec).PointAt(0).Scenario;
            double mass = scenario.Blocks.Sum(block => block.Mass);

            Assert.All(Run.ToEnd(scenario, 0).Observations, seen =>
            {
                bool isOpen = scenario.Road.Boundary == Boundary.Open;
                double gained = isOpen ? seen[Statistic.Inflow] - seen[Statistic.Outflow] : 0;
                Assert.True(Math.Abs(mass + gained - seen[Statistic.Mass]) < 1e-12, spec);
            });

            // The whole road as one cell, where every vehicle can be looked at after every step.
            var ring = scenario.Road with { Boundary = Boundary.Periodic };
            using var cell = new Cell(new(scenario with { Cells = 1, Road = ring, Times = [6] }, 0), 0);
            while (!cell.IsDue)
            {
                while (!cell.Collide(cell.CountAtStart))
                {
                }

                using var leavers = new BatchBuffer();
                cell.Move(leavers);
                cell.Absorb(leavers.Packed);
                double[] state = cell.Save()[^(Vehicles.Fields * scenario.Particles)..];
                Assert.Equal(scenario.Particles, cell.CountAtStart);
                Assert.True(state[..scenario.Particles].All(position => position is >= 0 and < 1), spec);
                Assert.True(state[scenario.Particles..^scenario.Particles].All(headway => headway >= 0), spec);
            }
        }
    }

    [Fact]
    public void A_cell_gives_its_room_back_when_its_vehicles_have_left()
    {
        using var vehicles = new Vehicles();
        vehicles.AddRange([.. Enumerable.Range(0, Vehicles.Fields * 5000).Select(value => (double)value)]);

        vehicles.Extract([.. Enumerable.Range(2, 4998)], new double[Vehicles.Fields * 4998], keepsPositions: true);

        Assert.InRange(vehicles.Headways.Length, 2 + Lanes.Padding, 100);
        Assert.Equal([5000, 5001], vehicles.Headways[..vehicles.Count].ToArray());
    }

    [Theory]
    [InlineData(2)]
    [InlineData(7)]
    [InlineData(8)]
    [InlineData(19)]
    [InlineData(31)]
    [InlineData(32)]
    [InlineData(33)]
    [InlineData(67)]
    public void A_sweep_is_the_papers_interaction_with_leaders_one_shift_ahead(int count)
    {
        var scenario = new Scenario
        {
            Solver = Solvers.Homogeneous,
            P = 1,
            Mu = 0.3,
            A = 2,
            Nu = 5,
            Sigma2 = 0,
            Knudsen = 1,
        };
        using var vehicles = Group(scenario, count, out var population);
        double[] before = vehicles.Headways[..count].ToArray();
        long done = 0;

        long computed = population.CollisionsIn(0, 0, 1, 1, desiredHeadway: 4).RunSlice(vehicles, ref done).Computed;

        double After(double own, double leader)
        {
            double follow = (1 / (2 + own)) - (1 / (2 + leader));
            return own + follow + (((0.3 * 4) + (0.7 * leader) - own - follow) / 6);
        }

        double[] after = vehicles.Headways[..count].ToArray();
        Assert.Equal(count, computed);
        bool LeadersAreAhead(int shift) => Enumerable.Range(0, count)
            .All(i => Math.Abs(after[i] - After(before[i], before[(i + shift) % count])) < 1e-13);
        Assert.Single(Enumerable.Range(1, count - 1), LeadersAreAhead);
    }

    [Theory]
    [InlineData(13)]
    [InlineData(64)]
    [InlineData(100_003)]
    public void Collisions_counts_just_the_vehicles_that_interacted(int count)
    {
        var scenario = new Scenario { Solver = Solvers.Homogeneous, Knudsen = 1 };
        using var vehicles = Group(scenario, count, out var population);
        double[] before = vehicles.Headways[..count].ToArray();
        long done = 0;

        long computed = population.CollisionsIn(0, 0, 0.3, 1, 4).RunSlice(vehicles, ref done).Computed;

        double[] after = vehicles.Headways[..count].ToArray();
        Assert.Equal(before.Zip(after).Count(pair => pair.First != pair.Second), computed);
        Assert.Equal(0.3 * count, computed, 4 * Math.Sqrt(0.21 * count));
    }

    [Fact]
    public void Colliding_allocates_nothing()
    {
        using var vehicles = Group(new() { Solver = Solvers.Homogeneous }, 2000, out var population);
        long Allocated(int step)
        {
            long done = 0, before = GC.GetAllocatedBytesForCurrentThread();
            population.CollisionsIn(0, step, 0.105, 1, 4).RunSlice(vehicles, ref done);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Allocated(0);

        Assert.Equal(0, Enumerable.Range(1, 20).Sum(Allocated));
    }

    private static Vehicles Group(Scenario scenario, int count, out Population population)
    {
        var vehicles = new Vehicles();
        population = new(scenario, new(1, 0));
        population.Add(vehicles, 0, count, (0, 1), 0.3, new(0, 10));
        return vehicles;
    }
}
