using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Analysis;

/// <summary>
/// What assistance per vehicle does for each class at the last time. Without assistance the classes are alike, so each
/// is compared with all vehicles of the baseline, replicate by replicate as any other effect is.
/// </summary>
public static class ClassEffects
{
    /// <summary>The relative change of each class' statistic, from the first replicates of both points.</summary>
    public static async Task<Dictionary<Statistic, Estimate>> ReadAsync(
        SweepData data,
        (Point Point, int Replicates) point,
        (Point Point, int Replicates) baseline,
        CancellationToken cancellation)
    {
        Sample NewSample() => new Sample(times: 1).Grow(Math.Max(point.Replicates, baseline.Replicates));
        Dictionary<Statistic, Statistic> wholeOfClass = new()
        {
            [Statistic.EquippedMeanSpeed] = Statistic.MeanSpeed,
            [Statistic.UnequippedMeanSpeed] = Statistic.MeanSpeed,
            [Statistic.EquippedSpeedVariance] = Statistic.SpeedVariance,
            [Statistic.UnequippedSpeedVariance] = Statistic.SpeedVariance,
        };
        var assisted = wholeOfClass.Keys.ToDictionary(statistic => statistic, _ => NewSample());
        var unassisted = wholeOfClass.Values.Distinct().ToDictionary(statistic => statistic, _ => NewSample());

        var batches = new RunBatches<Dictionary<Statistic, Sample>>(data, Take, cancellation);
        await batches.AskAsync(assisted, point.Point.Scenario, 0, point.Replicates);
        await batches.AskAsync(unassisted, baseline.Point.Scenario, 0, baseline.Replicates);
        await batches.FlushAsync();

        return assisted.ToDictionary(pair => pair.Key, pair =>
            new Effect(pair.Key.Name, pair.Key, IsReduction: false)
                .Of(pair.Value, unassisted[wholeOfClass[pair.Key]], time: 0, exact: false));
    }

    private static ValueTask Take(RunBatch<Dictionary<Statistic, Sample>> batch)
    {
        foreach (var (index, run) in batch.Runs.Index())
        {
            foreach (var (statistic, sample) in batch.Owners[index])
            {
                sample.Of(batch.Replicates[index])[0] = run.Result?.Observations[^1][statistic] ?? double.NaN;
            }
        }

        return ValueTask.CompletedTask;
    }
}
