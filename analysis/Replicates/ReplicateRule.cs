using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// Decides, round by round, how many replicates a group of points gets. A round is: <see cref="Add"/> every run that is
/// <see cref="Wanted"/>, then <see cref="Extend"/>. If a run fails, the caller starts no further round.
/// The rule sees only the values of replicates 0 to n − 1, so the engine that computes the runs and the tables that
/// read them later reach the same counts.
/// </summary>
public sealed class ReplicateRule
{
    /// <summary>The fewest replicates that a round adds. From 20 replicates on, it adds at least a quarter.</summary>
    private const int SmallestStep = 4;

    /// <summary>The member that is the baseline, in a group whose precision is on an effect.</summary>
    private const int Baseline = 0;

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
    /// The points whose replicates are decided together with this one, or none if another point leads its group.
    /// A point is a group by itself, unless the precision is on an effect: then a baseline leads all its partners,
    /// and comes first.
    /// </summary>
    public static int[] GroupOf(Spec spec, int index)
    {
        if (SharedBaseline(spec, index) is not { } baseline)
        {
            return [index];
        }

        if (baseline != index)
        {
            return [];
        }

        return [baseline, .. spec.PartnersOf(baseline).Where(partner => partner != baseline)];
    }

    /// <summary>The point whose group holds this one.</summary>
    public static int LeaderOf(Spec spec, int index) => SharedBaseline(spec, index) ?? index;

    /// <summary>The replicates wanted so far of a member, which is a point's index within the group.</summary>
    public int Wanted(int member) => wanted[member];

    /// <summary>Takes the watched statistic of a wanted run. Runs may come in any order.</summary>
    public void Add(int member, int replicate, ReadOnlySpan<double> valueAtEachTime)
    {
        if (Watched is not null)
        {
            valueAtEachTime.CopyTo(samples[member].Of(replicate));
        }
    }

    /// <summary>
    /// Once all that is wanted has been added, raises the counts that are too low, and says whether any were.
    /// </summary>
    public bool Extend()
    {
        if (Watched is null)
        {
            return false;
        }

        int[] next = [.. wanted];
        int firstJudged = onEffect ? Baseline + 1 : 0;
        for (int member = firstJudged; member < next.Length; member++)
        {
            next[member] = NextCount(member);
        }

        // A baseline has no effect of its own to judge. It keeps up with its neediest partner.
        if (onEffect)
        {
            next[Baseline] = next.Max();
        }

        bool raised = !next.AsSpan().SequenceEqual(wanted);
        for (int member = 0; member < next.Length; member++)
        {
            wanted[member] = next[member];
            samples[member].Grow(next[member]);
        }

        return raised;
    }

    private static int? SharedBaseline(Spec spec, int index) =>
        spec.Replicates.Precision?.Effect is null ? null : spec.BaselineOf(index);

    /// <summary>
    /// The factor by which so many replicates must beat the target: 5 at n = 4, 1.7 at 8, 1.16 at 16, 1.04 at 32.
    /// Stopping as soon as an interval looks narrow would pick out the samples whose spread is low by luck, and their
    /// intervals miss too often.
    /// </summary>
    private static double SafetyFactor(int count) => Math.Min(5, 1 + (36 / ((count - 1.0) * (count - 1.0))));

    /// <summary>The count that a member's least precise time calls for.</summary>
    private int NextCount(int member)
    {
        int next = wanted[member];
        if (next >= replicates.Max)
        {
            return next;
        }

        for (int time = 0; time < times; time++)
        {
            int needed = onEffect ? NextCountForEffect(member, time) : NextCountForMean(member, time);
            next = Math.Max(next, needed);
        }

        return next;
    }

    private int NextCountForMean(int member, int time)
    {
        var seen = samples[member].MeanAt(time);

        Estimate ForecastWith(int more)
        {
            int count = seen.Count + more;
            return new(seen.Mean, Math.Sqrt(seen.Variance / count), count);
        }

        return double.IsFinite(seen.Mean)
            ? LeastEnough(wanted[member], 2L * wanted[member], ForecastWith)
            : wanted[member];
    }

    private int NextCountForEffect(int member, int time)
    {
        var ratio = PairedRatio.Of(samples[member], samples[Baseline], time);
        int baselineLead = wanted[Baseline] - wanted[member];

        Estimate ForecastWith(int more)
        {
            int ofPoint = ratio.Point.Count + more;
            int ofBaseline = ratio.Baseline.Count + Math.Max(0, more - baselineLead);
            int pairs = Math.Min(ratio.Residuals.Count + more, ofBaseline);
            return new(ratio.Value - 1, ratio.ErrorWith(ofPoint, ofBaseline, pairs), Math.Min(ofPoint, ofBaseline));
        }

        // Replicates that the baseline has alone add noise that pairing would cancel. So a partner catches up with it
        // before pushing it on.
        long limit = baselineLead > 0 ? wanted[Baseline] : 2L * wanted[member];
        return double.IsFinite(ratio.Value) ? LeastEnough(wanted[member], limit, ForecastWith) : wanted[member];
    }

    /// <summary>The present count if it is enough, or else the least from a step on that is forecast to be.</summary>
    /// <param name="count">The replicates so far.</param>
    /// <param name="limit">The most that this round may go to, whether or not that is enough.</param>
    /// <param name="forecastWith">The estimate that is expected with so many more replicates.</param>
    private int LeastEnough(int count, long limit, Func<int, Estimate> forecastWith)
    {
        bool IsEnough(int total)
        {
            var forecast = forecastWith(total - count);
            return forecast.IsWithin(replicates.Precision!.RelativeError / SafetyFactor(forecast.Count));
        }

        if (IsEnough(count))
        {
            return count;
        }

        int step = Math.Max(SmallestStep, count / 4);
        int high = (int)Math.Min(limit, replicates.Max);
        int low = Math.Min(high, count + step);
        while (low < high)
        {
            int middle = low + ((high - low) / 2);
            if (IsEnough(middle))
            {
                high = middle;
            }
            else
            {
                low = middle + 1;
            }
        }

        return high;
    }
}
