using FtlOrleans.Analysis;
using FtlOrleans.Kinetics.Core;
using FtlOrleans.Specs;

namespace FtlOrleans.Reports;

/// <summary>The reasons not to publish a number as it stands: one sentence or two for each kind, however many points it concerns.</summary>
internal sealed class Warnings(Spec spec)
{
    /// <summary>The variance among n vehicles is too low by 1/n, which is 2% here.</summary>
    private const int FewVehicles = 50;

    private readonly Doubt failed = new(spec), pending = new(spec), imprecise = new(spec), unmeasurable = new(spec), single = new(spec);
    private readonly Doubt drifting = new(spec), unjudged = new(spec), sparse = new(spec), heavyTailed = new(spec), closure = new(spec);
    private readonly Doubt[] noisy = [.. Effect.All.Select(_ => new Doubt(spec))];
    private bool driftIsCertain;

    public void Add(PointResult result, PointRow row)
    {
        var point = result.Point;
        if (result.Status != PointStatus.Done)
        {
            (result.Failure is null ? pending : failed).Note(point, 0, () => result.Failure ?? "");
        }
        else if (result.PrecisionMet != true && spec.ReplicatesOf(point.Scenario).Precision is not null)
        {
            (result.PrecisionMet is null ? unmeasurable : imprecise).Note(point);
        }

        if (result.HasValues)
        {
            CheckDrift(result);
            if (ClosureCheck.Strain(point.Scenario) is > ClosureCheck.FarOff and var strain)
            {
                closure.Note(point, strain, () => Wording.Number(strain, 3));
            }

            if (!result.IsExact)
            {
                CheckNoise(result, row);
                CheckVehicles(result);
            }
        }
    }

    public List<string> ToList()
    {
        List<string> all = [];
        void Say(Doubt doubt, Func<Doubt, string> sentence)
        {
            if (doubt.Count > 0)
            {
                all.Add(sentence(doubt));
            }
        }

        string last = Wording.Number(spec.Times[^1]), column = spec.Replicates.Precision?.Column ?? "";
        Say(failed, d => $"Runs failed{d.Where}, so the statistics there are empty. The first cause{d.Worst}: {d.Detail}");
        Say(pending, d => $"Runs are still pending{d.Where}. The values there come from the replicates finished so far, and will change.");
        Say(imprecise, d => $"The wanted precision of {column} was not reached{d.Where}{d.Example}: see precision_met in the summary. "
            + $"Raise max above {spec.Replicates.Max}, or relative_error.");
        Say(unmeasurable, d => $"The precision is set on {column}, which is undefined{d.Where}, so no replicates were added there."
            + (Effect.Named(column) is null ? "" : " It needs the same point with p = 0."));
        Say(single, d => $"There is one replicate{d.Where}, so the values there have no standard errors. Use replicates: 4 or more.");
        if (driftIsCertain)
        {
            Say(drifting, d => $"Results are still drifting at the last time{d.Where}: {d.Detail}{d.Worst}. "
                + $"They hold for t = {last}, and are not an equilibrium.");
        }

        Say(unjudged, _ => $"Drift cannot be judged from one output time after the start: the results hold for t = {last} only. "
            + $"Add an earlier time, such as times: [{Wording.Number(0.75 * spec.Times[^1])}, {last}].");
        foreach (var (index, effect) in Effect.All.Index())
        {
            Say(noisy[index], d => $"{effect.Column} is within its noise{d.Where}{d.Example}: its 95% interval holds 0, "
                + "so even its sign is unknown. Add replicates or particles.");
        }

        Say(sparse, d => $"Too few vehicles in a cell{d.Where}: as few as {d.Detail} on average{d.Worst}. "
            + $"Under {FewVehicles}, the local speed variance comes out more than 2% too low. "
            + "Use more particles, or on a road fewer cells.");
        Say(heavyTailed, d => $"headway_variance is unreliable{d.Where}: a few very long headways dominate it, "
            + "and its standard error does not show how far off it is. Speeds are bounded, and their statistics are not affected.");
        Say(closure, d => $"The paper's closure is far off{d.Where}: it takes headways to be much shorter than a, "
            + $"but their mean reaches {d.Detail} times a{d.Worst}. Compare with closure: finite-a, or with the homogeneous solver.");
        return all;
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
            unjudged.Note(result.Point);
        }
        else if (Drift.Of(result, spec.Points) is { } drift)
        {
            driftIsCertain |= drift.IsCertain;
            drifting.Note(result.Point, drift.Weight, () =>
                $"{drift.Statistic.Name} {(drift.Change < 0 ? "fell" : "rose")} by "
                + $"{Wording.Rounded(Math.Abs(drift.Change), 0, true)} since t = {Wording.Number(times[result.EarlierTime])}");
        }
    }

    private void CheckNoise(PointResult result, PointRow row)
    {
        var (point, scenario) = (result.Point, result.Point.Scenario);
        if (result is { Replicates: 1, Status: PointStatus.Done })
        {
            single.Note(point);
        }

        for (int index = 0; index < noisy.Length; index++)
        {
            if (row[Effect.All[index].Column] is { Error: > 0 } effect && Math.Abs(effect.Mean) <= effect.HalfWidth)
            {
                noisy[index].Note(point);
            }
        }

        // The sample variance has a variance of its own only if the law has a fourth moment, which needs 3 + 2p > 4.
        var spread = result[result.LastTime, Statistic.HeadwayVariance];
        if (spec.Times[^1] > 0 && scenario.Sigma2 > 0 && spread.Mean > 0 && (scenario.P <= 0.5 || spread.Error > 0.1 * spread.Mean))
        {
            heavyTailed.Note(point);
        }
    }

    private void CheckVehicles(PointResult result)
    {
        // A cell has a mean speed only in the replicates in which it is occupied.
        double occupied = result.Cells == 0 ? 1 : 0;
        for (int cell = 0; cell < result.Cells; cell++)
        {
            occupied += (double)result[result.LastTime, cell, ProfileField.MeanSpeed].Count / result.Replicates;
        }

        var scenario = result.Point.Scenario;
        double left = result.Cells == 0 ? 1 : result[result.LastTime, Statistic.Mass].Mean / scenario.Blocks.Sum(block => block.Mass);
        double each = scenario.Particles * left / occupied;
        if (each < FewVehicles - 1e-6)
        {
            sparse.Note(result.Point, -each, () => Wording.Number(each, 2));
        }
    }
}
