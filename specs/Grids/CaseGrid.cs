using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Specs;

/// <summary>
/// The products of several cases, one after another, without the points that an earlier case already has.
/// A candidate is an index into all the products' points, repeats included.
/// </summary>
internal sealed class CaseGrid : IGrid
{
    private const int NoBaseline = -1;

    private readonly Product[] products;

    /// <summary>Each product's first candidate.</summary>
    private readonly int[] starts;

    /// <summary>Each point's candidate.</summary>
    private readonly int[] candidates;

    /// <summary>Each candidate's point.</summary>
    private readonly int[] points;

    /// <summary>Each point's baseline, or <see cref="NoBaseline"/>.</summary>
    private readonly int[] baselines;

    /// <summary>A <see cref="Pair"/> for every point that has a baseline, sorted.</summary>
    private readonly long[] pairs;

    public CaseGrid(Product[] products)
    {
        this.products = products;
        starts = new int[products.Length];
        int candidateCount = 0;
        for (int product = 0; product < products.Length; product++)
        {
            starts[product] = candidateCount;
            candidateCount += products[product].Count;
        }

        // The sets below hold indices, and work a point out again only where hashes meet. Whole points would take ten
        // times the memory.
        var digests = new Digest[candidateCount];
        for (int candidate = 0; candidate < candidateCount; candidate++)
        {
            digests[candidate] = Digest.Of(CandidateAt(candidate));
        }

        (candidates, points) = FindDistinct(digests);
        baselines = FindBaselines(digests);
        pairs = SortPairs();

        bool HasParticles(int index) => digests[candidates[index]].HasParticles;
        CountWithParticles = Indices.Count(HasParticles);
        IsPaired = Indices.Where(HasParticles).All(HasBaseline);
    }

    public int Count => candidates.Length;

    public int CountWithParticles { get; }

    public bool IsPaired { get; }

    /// <summary>Whether some point belongs to more than one product.</summary>
    public bool SharesPoints => points.Length > Count;

    private IEnumerable<int> Indices => Enumerable.Range(0, Count);

    public Coordinates At(int index) => CandidateAt(candidates[index]);

    /// <summary>The points of one product, those that an earlier one has too included.</summary>
    public IEnumerable<int> PointsOf(int product) =>
        new ArraySegment<int>(points, starts[product], products[product].Count);

    public int? BaselineOf(int index) => HasBaseline(index) ? baselines[index] : null;

    public int[] PartnersOf(int baseline)
    {
        long[] ofBaseline = pairs[FirstPairFrom(baseline)..FirstPairFrom(baseline + 1)];
        return Array.ConvertAll(ofBaseline, PointOfPair);
    }

    /// <summary>Packs a point with its baseline, so that pairs sort by baseline and then by point.</summary>
    private static long Pair(int baseline, int index) => ((long)baseline << 32) + index;

    private static int PointOfPair(long pair) => (int)pair;

    private bool HasBaseline(int index) => baselines[index] != NoBaseline;

    /// <summary>The index of the first pair with this baseline or a later one.</summary>
    private int FirstPairFrom(int baseline)
    {
        int found = Array.BinarySearch(pairs, Pair(baseline, 0));
        return found >= 0 ? found : ~found;
    }

    private Coordinates CandidateAt(int candidate)
    {
        int found = Array.BinarySearch(starts, candidate);
        int product = found >= 0 ? found : ~found - 1;
        return products[product].At(candidate - starts[product]);
    }

    /// <summary>The candidates that repeat no earlier one, and for every candidate the place of its like.</summary>
    private (int[] Candidates, int[] Points) FindDistinct(Digest[] digests)
    {
        var samePoint = EqualityComparer<int>.Create(
            (one, other) => CandidateAt(one).IsSamePoint(CandidateAt(other)),
            candidate => HashCode.Combine(digests[candidate].HashWithoutP, digests[candidate].P));
        var seen = new HashSet<int>(digests.Length, samePoint);
        var distinct = new List<int>(digests.Length);
        int[] pointOf = new int[digests.Length];
        for (int candidate = 0; candidate < digests.Length; candidate++)
        {
            if (seen.Add(candidate))
            {
                pointOf[candidate] = distinct.Count;
                distinct.Add(candidate);
            }
            else
            {
                seen.TryGetValue(candidate, out int earlier);
                pointOf[candidate] = pointOf[earlier];
            }
        }

        return ([.. distinct], pointOf);
    }

    private int[] FindBaselines(Digest[] digests)
    {
        var sameButForP = EqualityComparer<int>.Create(
            (one, other) => At(one).Unassisted().IsSamePoint(At(other).Unassisted()),
            index => digests[candidates[index]].HashWithoutP);
        var unassisted = Indices.Where(index => digests[candidates[index]].P == 0).ToHashSet(sameButForP);
        return [.. Indices.Select(index => unassisted.TryGetValue(index, out int baseline) ? baseline : NoBaseline)];
    }

    private long[] SortPairs()
    {
        long[] sorted = [.. Indices.Where(HasBaseline).Select(index => Pair(baselines[index], index))];
        Array.Sort(sorted);
        return sorted;
    }

    /// <summary>The little that is kept of a candidate while the grid is built. P is NaN where it is unused.</summary>
    private readonly record struct Digest(int HashWithoutP, bool HasParticles, double P)
    {
        public static Digest Of(Coordinates at) => new(
            at.Unassisted().PointHash(),
            at.Uses(Parameter.Particles),
            at.Uses(Parameter.P) ? at[Parameter.P] : double.NaN);
    }
}
