using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>The products of several cases, one after another, without the points that an earlier case already has.</summary>
internal sealed class CaseGrid : IGrid
{
    private readonly Product[] products;

    /// <summary>Where each product starts among the candidates: all their points, repeats included.</summary>
    private readonly int[] starts;

    /// <summary>For each point, its candidate and its baseline or −1.</summary>
    private readonly int[] candidates, baselines;

    /// <summary>Every point that has a baseline, as baseline · 2³² + point, sorted.</summary>
    private readonly long[] pairs;

    public CaseGrid(Product[] products)
    {
        this.products = products;
        int total = 0;
        starts = [.. products.Select(product => (total += product.Count) - product.Count)];

        var sketches = new (int HashWithoutP, bool Stochastic, double P)[total];
        for (int candidate = 0; candidate < total; candidate++)
        {
            var at = Candidate(candidate);
            sketches[candidate] = (at.Unassisted().PointHash(), at.Uses(Parameter.Particles), at.Uses(Parameter.P) ? at[Parameter.P] : double.NaN);
        }

        // The sets hold indexes, and work a point out again only where hashes meet. Whole points would take ten times the memory.
        var distinct = new HashSet<int>(total, EqualityComparer<int>.Create(
            (one, other) => Candidate(one).IsSamePoint(Candidate(other)),
            candidate => HashCode.Combine(sketches[candidate].HashWithoutP, sketches[candidate].P)));
        candidates = [.. Enumerable.Range(0, total).Where(distinct.Add)];
        var unassisted = Enumerable.Range(0, Count).Where(index => sketches[candidates[index]].P == 0)
            .ToHashSet(EqualityComparer<int>.Create(
            (one, other) => At(one).Unassisted().IsSamePoint(At(other).Unassisted()),
            index => sketches[candidates[index]].HashWithoutP));
        baselines = [.. Enumerable.Range(0, Count).Select(index => unassisted.TryGetValue(index, out int baseline) ? baseline : -1)];
        Stochastic = candidates.Count(candidate => sketches[candidate].Stochastic);
        IsPaired = Enumerable.Range(0, Count).All(index => baselines[index] >= 0 || !sketches[candidates[index]].Stochastic);
        pairs = [.. Enumerable.Range(0, Count).Where(index => baselines[index] >= 0).Select(index => Pair(baselines[index], index))];
        Array.Sort(pairs);
    }

    public int Count => candidates.Length;

    public int Stochastic { get; }

    public bool IsPaired { get; }

    public Coordinates At(int index) => Candidate(candidates[index]);

    public int? BaselineOf(int index) => baselines[index] >= 0 ? baselines[index] : null;

    public int[] PartnersOf(int baseline)
    {
        int First(int of) => Array.BinarySearch(pairs, Pair(of, 0)) is var found && found >= 0 ? found : ~found;

        return [.. pairs[First(baseline)..First(baseline + 1)].Select(pair => (int)pair)];
    }

    private static long Pair(int baseline, int index) => ((long)baseline << 32) + index;

    private Coordinates Candidate(int candidate)
    {
        int found = Array.BinarySearch(starts, candidate), product = found >= 0 ? found : ~found - 1;
        return products[product].At(candidate - starts[product]);
    }
}
