using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// Collects the outcomes of one combination's points. A value keeps the place of its point, and one that is missing is
/// NaN, so no failure can pair the wrong points.
/// </summary>
internal sealed class CombinationValues : IDisposable
{
    private const int MostFirstValues = 512;

    /// <summary>A variance that is 0 but for rounding stays far below 1e-12 of this.</summary>
    private const double LeastSizeOfStatistic = 1e-8;

    private readonly int index;
    private readonly Point firstPoint;
    private readonly SampleLayout layout;
    private readonly IReadOnlyList<Statistic> statistics;
    private readonly string[] columns;
    private readonly int times;
    private readonly OutcomeSpool spool;
    private readonly PointStatus[] statusOfSample;

    // These three are by column, then by time.
    private readonly double[] ofPoint;
    private readonly int[] defined;
    private readonly RunningMean[] meshErrors;
    private int points;
    private bool anyDone;

    public CombinationValues(Spec spec, Point firstPoint)
    {
        this.firstPoint = firstPoint;
        index = spec.Sampling!.Locate(firstPoint.Index).Combination;
        layout = spec.Sampling.LayoutOf(index);
        statistics = spec.Statistics;
        var effects = spec.BaselineOf(firstPoint.Index) is null ? [] : Effect.All;
        columns = [.. statistics.Select(statistic => statistic.Name), .. effects.Select(effect => effect.Column)];
        times = spec.Times.Length;
        ofPoint = new double[columns.Length * times];
        defined = new int[ofPoint.Length];
        meshErrors = new RunningMean[ofPoint.Length];
        spool = new(layout.Points, ofPoint.Length);
        statusOfSample = new PointStatus[layout.Samples];
    }

    public SampleLayout Layout => layout;

    public bool IsFull => points == layout.Points;

    public void Add(PointResult result)
    {
        ref var status = ref statusOfSample[points / layout.PointsPerSample];
        if (status != PointStatus.Failed && result.Status != PointStatus.Done)
        {
            status = result.Status;
        }

        for (int outcome = 0; outcome < ofPoint.Length; outcome++)
        {
            var value = ValueOf(result, outcome / times, outcome % times);
            ofPoint[outcome] = value.Mean;
            defined[outcome] += value.IsDefined ? 1 : 0;
            meshErrors[outcome].Add(value.Mesh?.Bound ?? double.NaN);
        }

        spool.Add(ofPoint);
        anyDone |= result.Status == PointStatus.Done;
        points++;
    }

    public CombinationResult Analyse(SobolEstimator estimator)
    {
        var values = new double[layout.Points];
        var shown = Enumerable.Range(0, columns.Length).Where(Applies);
        return new(
            index,
            firstPoint,
            layout,
            [.. shown.Select(column => Analyse(estimator, column, values))],
            statusOfSample.Count(status => status == PointStatus.Failed),
            statusOfSample.Count(status => status == PointStatus.Pending));
    }

    public void Dispose() => spool.Dispose();

    private bool IsEffect(int column) => column >= statistics.Count;

    /// <summary>False for a statistic that the finished points never have, such as the inflow of a ring.</summary>
    private bool Applies(int column) =>
        IsEffect(column) || !anyDone || defined.AsSpan(column * times, times).ContainsAnyExcept(0);

    /// <summary>A mean over only some replicates has other noise than the rest of its sample.</summary>
    private Estimate ValueOf(PointResult result, int column, int time)
    {
        if (result.Status != PointStatus.Done)
        {
            return Estimate.Undefined;
        }

        if (!IsEffect(column))
        {
            return result[time, statistics[column]];
        }

        var effect = result[time, Effect.All[column - statistics.Count]];
        return effect.Count == result.Replicates ? effect : Estimate.Undefined;
    }

    private SampledOutcome Analyse(SobolEstimator estimator, int column, double[] values)
    {
        var byTime = new OutcomeSpread[times];
        var firstValues = new double[Math.Min(MostFirstValues, layout.Samples)];
        for (int time = 0; time < times; time++)
        {
            int outcome = (column * times) + time;
            spool.Read(outcome, values);
            for (int sample = 0; sample < firstValues.Length; sample++)
            {
                firstValues[sample] = values[sample * layout.PointsPerSample];
            }

            // An effect is a ratio less 1, and has the rounding of that.
            var spread = estimator.Analyse(values, leastSize: IsEffect(column) ? 1 : LeastSizeOfStatistic);
            bool knowsMesh = spread.Samples > 0 && meshErrors[outcome].Count == defined[outcome];
            byTime[time] = knowsMesh ? spread with { MeshError = meshErrors[outcome].Mean } : spread;
        }

        return new(columns[column], byTime, firstValues);
    }
}
