using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Tests;

/// <summary>The loops that run into the padding, at every count up to a few blocks, against plain code.</summary>
[OnlyComputes]
public class VectorLoopTests
{
    private static readonly int[] Counts = [.. Enumerable.Range(1, (3 * Lanes.Padding) + 1)];

    [Fact]
    public void New_vehicles_get_the_draws_of_their_own_numbers_and_leave_the_others_alone()
    {
        var noise = new Noise(seed: 7, replicate: 3);
        var population = new Population(new() { Solver = Solvers.Homogeneous }, noise);
        using var vehicles = new Vehicles();

        foreach (int count in Counts)
        {
            population.Add(vehicles, first: vehicles.Count, count, part: (0.25, 0.85), density: 0.3, new(1, 10));
        }

        Assert.Equal(Counts.Sum(), vehicles.Count);
        for (int i = 0; i < vehicles.Count; i++)
        {
            ulong key = Noise.Derive(noise.Counter(Noise.Purpose.Vehicle), (ulong)i);
            double place = Noise.Uniform(key, noise.Counter(Noise.Purpose.Position));
            double share = Noise.Uniform(key, noise.Counter(Noise.Purpose.Headway));
            Assert.Equal(key, vehicles.Keys[i].Bits());
            Assert.Equal(0.25 + ((0.85 - 0.25) * place), vehicles.Positions[i]);
            Assert.Equal(1 + (9 * share), vehicles.Headways[i]);
        }
    }

    [Fact]
    public void A_batch_of_any_length_is_added_whole_after_the_vehicles_that_are_there()
    {
        using var vehicles = new Vehicles();
        List<double> positions = [];

        foreach (int count in Counts)
        {
            double[] added = [.. Enumerable.Range(vehicles.Count, count).Select(number => (double)number)];
            vehicles.AddRange([.. added, .. added.Select(x => x + 0.25), .. added.Select(x => x + 0.5)]);
            positions.AddRange(added);
        }

        Assert.Equal(positions, vehicles.Positions[..vehicles.Count].ToArray());
        Assert.Equal(positions.Select(x => x + 0.25), vehicles.Headways[..vehicles.Count].ToArray());
        Assert.Equal(positions.Select(x => x + 0.5), vehicles.Keys[..vehicles.Count].ToArray());
    }

    [Fact]
    public void Just_the_vehicles_that_cross_leave_whatever_the_padding_holds()
    {
        var random = new Random(1);
        foreach (int count in Counts)
        {
            double[] positions = [.. Enumerable.Range(0, count).Select(_ => random.NextDouble())];
            double[] numbers = [.. Enumerable.Range(0, count).Select(number => (double)number)];
            using var vehicles = new Vehicles();
            using var leavers = new BatchBuffer();
            vehicles.AddRange([.. positions, .. Enumerable.Repeat(1.0, count), .. numbers]);
            vehicles.Positions[count..].Fill(5);
            vehicles.Headways[count..].Fill(1);

            // At a = 1 a headway of 1 is a speed of 1/2.
            int leaving = Transport.Move(vehicles, [], a: 1, courant: 1, hopCounter: null, leavers);

            var byCrossing = numbers.ToLookup(number => positions[(int)number] + 0.5 >= 1);
            Assert.Equal(byCrossing[true], leavers.Packed[(2 * leaving)..].ToArray());
            Assert.Equal(byCrossing[false], vehicles.Keys[..vehicles.Count].ToArray().Order());
        }
    }
}
