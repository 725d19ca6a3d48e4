using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>
/// The reasons not to publish a number as it stands: one warning for each kind, however many points it concerns.
/// </summary>
internal sealed class Warnings(Spec spec)
{
    /// <summary>The variance among n vehicles is too low by 1/n, which is 2% here.</summary>
    private const int FewVehicles = 50;

    private readonly AffectedPoints failed = new(spec);
    private readonly AffectedPoints pending = new(spec);
    private readonly AffectedPoints precisionMissed = new(spec);
    private readonly AffectedPoints precisionUndefined = new(spec);
    private readonly AffectedPoints oneReplicate = new(spec);
    private readonly AffectedPoints drifting = new(spec);
    private readonly AffectedPoints driftUnknown = new(spec);
    private readonly AffectedPoints sparse = new(spec);
    private readonly AffectedPoints heavyTailed = new(spec);
    private readonly AffectedPoints closureFarOff = new(spec);

    /// <summary>One for each of <see cref="Effect.All"/>.</summary>
    private readonly AffectedPoints[] noisy = [.. Effect.All.Select(_ => new AffectedPoints(spec))];

    private bool driftIsCertain;

    public void Add(PointResult result, PointRow row)
    {
        CheckCompletion(result);
        if (!result.HasValues)
        {
            return;
        }

        CheckDrift(result);
        CheckClosure(result.Point);
        if (!result.IsExact)
        {
            CheckNoise(result, row);
            CheckTail(result);
            CheckVehicles(result);
        }
    }

    public List<string> ToList() => [.. OnCompletion(), .. OnDrift(), .. OnNoise(), .. OnBias()];

    private IEnumerable<string> OnCompletion()
    {
        if (failed.Count > 0)
        {
            yield return $"Runs failed{failed.Where}, so the statistics there are empty. "
                + $"The first cause{failed.Worst}: {failed.Detail}";
        }

        if (pending.Count > 0)
        {
            yield return $"Runs are still pending{pending.Where}. "
                + "The values there come from the replicates finished so far, and will change.";
        }

        string column = spec.Replicates.Precision?.Column ?? "";
        if (precisionMissed.Count > 0)
        {
            yield return $"The wanted precision of {column} was not reached"
                + $"{precisionMissed.Where}{precisionMissed.Example}: see precision_met in the summary. "
                + $"Raise max above {spec.Replicates.Max}, or relative_error.";
        }

        if (precisionUndefined.Count > 0)
        {
            string advice = Effect.Named(column) is null ? "" : " It needs the same point with p = 0.";
            yield return $"The precision is set on {column}, which is undefined{precisionUndefined.Where}, "
                + $"so no replicates were added there.{advice}";
        }

        if (oneReplicate.Count > 0)
        {
            yield return $"There is one replicate{oneReplicate.Where}, so the values there have no standard errors. "
                + "Use replicates: 4 or more.";
        }
    }

    private IEnumerable<string> OnDrift()
    {
        string last = Wording.Number(spec.Times[^1]);
        if (driftIsCertain)
        {
            yield return $"Results are still drifting at the last time{drifting.Where}: "
                + $"{drifting.Detail}{drifting.Worst}. They hold for t = {last}, and are not an equilibrium.";
        }

        if (driftUnknown.Count > 0)
        {
            yield return "Drift cannot be judged from one output time after the start: "
                + $"the results hold for t = {last} only. "
                + $"Add an earlier time, such as times: [{Wording.Number(0.75 * spec.Times[^1])}, {last}].";
        }
    }

    private IEnumerable<string> OnNoise()
    {
        foreach (var (effect, points) in Effect.All.Zip(noisy))
        {
            if (points.Count > 0)
            {
                yield return $"{effect.Column} is within its noise{points.Where}{points.Example}: "
                    + "its 95% interval holds 0, so even its sign is unknown. Add replicates or particles.";
            }
        }
    }

    /// <summary>The errors that an interval leaves out.</summary>
    private IEnumerable<string> OnBias()
    {
        if (sparse.Count > 0)
        {
            yield return $"Too few vehicles in a cell{sparse.Where}: "
                + $"as few as {sparse.Detail} on average{sparse.Worst}. "
                + $"Under {FewVehicles}, the local speed variance comes out more than 2% too low. "
                + "Use more particles, or on a road fewer cells.";
        }

        if (heavyTailed.Count > 0)
        {
            yield return $"headway_variance is unreliable{heavyTailed.Where}: a few very long headways dominate it, "
                + "and its standard error does not show how far off it is. "
                + "Speeds are bounded, and their statistics are not affected.";
        }

        if (closureFarOff.Count > 0)
        {
            yield return $"The paper's closure is far off{closureFarOff.Where}: "
                + "it takes headways to be much shorter than a, "
                + $"but their mean reaches {closureFarOff.Detail} times a{closureFarOff.Worst}. "
                + "Compare with closure: finite-a, or with the homogeneous solver.";
        }
    }

    private void CheckCompletion(PointResult result)
    {
        var point = result.Point;
        if (result.Status != PointStatus.Done)
        {
            var unfinished = result.Failure is null ? pending : failed;
            unfinished.Add(point, detail: () => result.Failure ?? "");
        }
        else if (result.PrecisionMet is false or null && spec.ReplicatesOf(point.Scenario).Precision is not null)
        {
            var imprecise = result.PrecisionMet is null ? precisionUndefined : precisionMissed;
            imprecise.Add(point);
        }
    }

    private void CheckClosure(Point point)
    {
        double ratio = ClosureCheck.HeadwayRatio(point.Scenario);
        if (ratio > ClosureCheck.FarOff)
        {
            closureFarOff.Add(point, severity: ratio, () => Wording.Number(ratio, digits: 3));
        }
    }

    private void CheckDrift(PointResult result)
    {
        double[] times = spec.Times;
        if (times[^1] == 0 || !result.Point.Scenario.Solver.Evolves(result.Point.Scenario))
        {
            return;
        }

        if (result.EarlierTime == result.LastTime || times[result.EarlierTime] == 0)
        {
            driftUnknown.Add(result.Point);
        }
        else if (Drift.Of(result, spec.Points) is { } drift)
        {
            driftIsCertain |= drift.IsCertain;
            drifting.Add(result.Point, drift.Severity, () =>
                $"{drift.Statistic.Name} {(drift.Change < 0 ? "fell" : "rose")} by "
                + $"{Wording.Percent(Math.Abs(drift.Change))} "
                + $"since t = {Wording.Number(times[result.EarlierTime])}");
        }
    }

    private void CheckNoise(PointResult result, PointRow row)
    {
        var point = result.Point;
        if (result is { Replicates: 1, Status: PointStatus.Done })
        {
            oneReplicate.Add(point);
        }

        for (int index = 0; index < noisy.Length; index++)
        {
            var effect = row[Effect.All[index]];
            if (effect.Error > 0 && Math.Abs(effect.Mean) <= effect.HalfWidth)
            {
                noisy[index].Add(point);
            }
        }
    }

    private void CheckTail(PointResult result)
    {
        var scenario = result.Point.Scenario;
        var variance = result[result.LastTime, Statistic.HeadwayVariance];
        bool hasTail = spec.Times[^1] > 0 && scenario.Sigma2 > 0 && variance.Mean > 0;

        // The sample variance has a variance of its own only if the law has a fourth moment, which needs 3 + 2p > 4.
        bool lacksFourthMoment = scenario.P <= 0.5;
        if (hasTail && (lacksFourthMoment || variance.Error > 0.1 * variance.Mean))
        {
            heavyTailed.Add(result.Point);
        }
    }

    private void CheckVehicles(PointResult result)
    {
        const double Rounding = 1e-6;
        double perCell = VehiclesPerOccupiedCell(result);
        if (perCell < FewVehicles - Rounding)
        {
            sparse.Add(result.Point, severity: -perCell, () => Wording.Number(perCell, digits: 2));
        }
    }

    private static double VehiclesPerOccupiedCell(PointResult result)
    {
        var scenario = result.Point.Scenario;
        if (result.Cells == 0)
        {
            return scenario.Particles;
        }

        // A cell has a mean speed only in the replicates in which it is occupied.
        double occupiedCells = 0;
        for (int cell = 0; cell < result.Cells; cell++)
        {
            occupiedCells += (double)result[result.LastTime, cell, ProfileField.MeanSpeed].Count / result.Replicates;
        }

        double shareLeft = result[result.LastTime, Statistic.Mass].Mean / scenario.Blocks.Sum(block => block.Mass);
        return scenario.Particles * shareLeft / occupiedCells;
    }
}
