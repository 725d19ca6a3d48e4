using FtlOrleans.Contracts;
using FtlOrleans.Specs;

namespace FtlOrleans.Grains;

/// <summary>
/// Some replicates of a point that a copy looks for. With a precision it goes on in ranges that double, until one is
/// empty, so its time does not follow a <c>max</c> that was never reached.
/// </summary>
/// <param name="Point">Whose replicates they are.</param>
/// <param name="From">The first.</param>
/// <param name="To">The one after the last.</param>
/// <param name="Limit">The most replicates that the point may have.</param>
/// <param name="MayHaveGaps">Whether the point is unfinished, so that later replicates may have overtaken.</param>
internal sealed record ReplicateRange(PointKey Point, int From, int To, int Limit, bool MayHaveGaps)
{
    private const int WidestGap = 256;

    /// <summary>The least replicates of everything that a sweep computes.</summary>
    public static IEnumerable<ReplicateRange> FirstOf(Spec spec, SweepStatus sweep)
    {
        for (int index = 0; index < spec.Points; index++)
        {
            foreach (var scenario in spec.ComputedFor(index))
            {
                var point = PointKey.Of(scenario, sweep.NumericsVersion);
                var replicates = spec.ReplicatesOf(scenario);
                yield return new(point, 0, replicates.Min, replicates.Max, MayHaveGaps: index >= sweep.PointsDone);
            }
        }
    }

    public IEnumerable<string> Keys() => Enumerable.Range(From, To - From).Select(Point.Run);

    /// <summary>The range after this one, or null at the limit.</summary>
    public ReplicateRange? Next()
    {
        int length = MayHaveGaps ? Math.Max(To, WidestGap) : To;
        return To < Limit ? this with { From = To, To = Math.Min(Limit, To + length) } : null;
    }
}
