namespace FtlOrleans.Contracts;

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

        // The sets hold indexes and work a point out again to compare it, which takes a tenth of the memory.
        var distinct = new HashSet<int>(total, Comparer(Candidate));
        candidates = [.. Enumerable.Range(0, total).Where(distinct.Add)];
        var unassisted = Enumerable.Range(0, Count).Where(index => At(index) is var at && at.Uses(Axis.P) && at[Axis.P] == 0)
            .ToHashSet(Comparer(Unassisted));
        baselines = new int[Count];
        IsPaired = true;
        for (int index = 0; index < Count; index++)
        {
            baselines[index] = unassisted.TryGetValue(index, out int baseline) ? baseline : -1;
            if (At(index).Uses(Axis.Particles))
            {
                Stochastic++;
                IsPaired &= baselines[index] >= 0;
            }
        }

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

    private static EqualityComparer<int> Comparer(Func<int, Coordinates> at) =>
        EqualityComparer<int>.Create((one, other) => at(one).IsSamePoint(at(other)), index => at(index).PointHash());

    private Coordinates Unassisted(int index)
    {
        var at = At(index);
        at[Axis.P] = 0;
        return at;
    }

    private Coordinates Candidate(int candidate)
    {
        int found = Array.BinarySearch(starts, candidate), product = found >= 0 ? found : ~found - 1;
        return products[product].At(candidate - starts[product]);
    }
}
