using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// Decides, round by round, how many replicates a group of points gets. It sees only the values of replicates 0 to n − 1,
/// so the engine that computes the runs and the tables that read them later reach the same counts.
/// If a run of the group fails, the caller stops extending it.
/// </summary>
public sealed class ReplicateRule
{
    private const int SmallestStep = 4;

    private readonly Replicates replicates;
    private readonly bool onEffect;
    private readonly int times;
    private readonly int[] wanted;
    private readonly Sample[] samples = [];

    /// <param name="spec">The sweep.</param>
    /// <param name="group">The points of <see cref="GroupOf"/>, in its order.</param>
    public ReplicateRule(Spec spec, IReadOnlyList<Point> group)
    {
        replicates = spec.ReplicatesOf(group[0].Scenario);
        times = spec.Times.Length;
        wanted = new int[group.Count];
        Array.Fill(wanted, replicates.Min);
        if (replicates.Precision is { } precision && replicates.Max > replicates.Min)
        {
            onEffect = precision.Effect is not null;
            Watched = precision.Statistic;
            samples = [.. group.Select(_ => new Sample(times).Grow(replicates.Min))];
        }
    }

    /// <summary>The statistic that <see cref="Add"/> needs, or null for a fixed count.</summary>
    public Statistic? Watched { get; }

    /// <summary>
    /// The points whose replicates are decided together, for the point that leads them; empty for a point that another leads.
    /// Just the point, unless the precision is on an effect: then a baseline leads all its partners, and comes first.
    /// </summary>
    public static int[] GroupOf(Spec spec, int index) =>
        SharedBaseline(spec, index) is not { } baseline ? [index]
        : baseline == index ? [index, .. spec.PartnersOf(index).Where(partner => partner != index)]
        : [];

    /// <summary>The point whose group holds this one.</summary>
    public static int LeaderOf(Spec spec, int index) => SharedBaseline(spec, index) ?? index;

    /// <summary>The replicates wanted so far.</summary>
    public int Wanted(int member) => wanted[member];

    /// <summary>Takes the watched statistic of a wanted run. Runs may come in any order.</summary>
    public void Add(int member, int replicate, ReadOnlySpan<double> valueAtEachTime)
    {
        if (Watched is not null)
        {
            valueAtEachTime.CopyTo(samples[member].Of(replicate));
        }
    }

    /// <summary>Once all that is wanted has been added, raises the counts that are too low and says whether any were.</summary>
    public bool Extend()
    {
        if (Watched is null)
        {
            return false;
        }

        int[] next = [.. wanted];
        for (int member = onEffect ? 1 : 0; member < next.Length; member++)
        {
            for (int time = 0; time < times && wanted[member] < replicates.Max; time++)
            {
                next[member] = Math.Max(next[member], onEffect ? NextForEffect(member, time) : NextForMean(member, time));
            }
        }

        if (onEffect)
        {
            next[0] = next.Max();
        }

        bool raised = !next.AsSpan().SequenceEqual(wanted);
        for (int member = 0; member < next.Length; member++)
        {
            samples[member].Grow(wanted[member] = next[member]);
        }

        return raised;
    }

    private static int? SharedBaseline(Spec spec, int index) =>
        spec.Replicates.Precision?.Effect is null ? null : spec.BaselineOf(index);

    /// <summary>
    /// Stopping as soon as an interval looks narrow picks out the samples whose spread is low by luck, and their intervals miss
    /// too often. So few replicates must clear the target by this factor: 5 at n = 4, 1.7 at 8, 1.16 at 16, 1.04 at 32.
    /// </summary>
    private static double Caution(int count) => Math.Min(5, 1 + (36 / ((count - 1.0) * (count - 1.0))));

    private int NextForMean(int member, int time)
    {
        var tally = samples[member].At(time);
        return Next(wanted[member], 2L * wanted[member], tally.Mean,
            more => new(tally.Mean, Math.Sqrt(tally.Variance / (tally.Count + more)), tally.Count + more));
    }

    private int NextForEffect(int member, int time)
    {
        var ratio = PairedRatio.Of(samples[member], samples[0], time);
        int ahead = wanted[0] - wanted[member];

        // Replicates that the baseline has alone add noise that pairing would cancel, so catch up with it before pushing it on.
        return Next(wanted[member], ahead > 0 ? wanted[0] : 2L * wanted[member], ratio.Value, more =>
        {
            int n = ratio.Point.Count + more, m = ratio.Baseline.Count + Math.Max(0, more - ahead);
            return new(ratio.Value - 1, ratio.ErrorWith(n, m, Math.Min(ratio.Residuals.Count + more, m)), Math.Min(n, m));
        });
    }

    /// <summary>
    /// The count itself if it is enough; otherwise the least that is forecast to be, a fair step on and at most the limit.
    /// </summary>
    private int Next(int count, long limit, double value, Func<int, Estimate> forecastWithMore)
    {
        bool Enough(int total)
        {
            var forecast = forecastWithMore(total - count);
            return forecast.IsWithin(replicates.Precision!.RelativeError / Caution(forecast.Count));
        }

        if (!double.IsFinite(value) || Enough(count))
        {
            return count;
        }

        int high = (int)Math.Min(limit, replicates.Max), low = Math.Min(high, count + Math.Max(SmallestStep, count / 4));
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            (low, high) = Enough(middle) ? (low, middle) : (middle + 1, high);
        }

        return high;
    }
}
