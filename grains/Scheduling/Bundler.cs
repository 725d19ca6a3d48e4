using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>Sorts the runs that are to be computed into jobs, in the order in which these fill.</summary>
internal sealed class Bundler
{
    /// <summary>A bundle goes half empty once this many runs have passed it, or progress would wait for it.</summary>
    private const int MostRunsPassing = 4 * BundleLimits.MostRuns;

    /// <summary>Allows for the rounding in a sum of shares.</summary>
    private const double Full = 1 - 1e-9;

    private readonly OrderedDictionary<Shape, OpenBundle> open = [];
    private long runsAdded;

    /// <summary>The jobs that only wait for a silo.</summary>
    public Queue<Job> Ready { get; } = new();

    public void Add(WantedRun run, BundleLimits limits)
    {
        runsAdded++;
        var (scenario, cost) = (run.Member.Scenario, run.Member.Cost);
        if (run.Declines > 0 || limits.GoesAlone(scenario, cost))
        {
            Ready.Enqueue(new(JobKind.LoneRun) { Runs = { run } });
        }
        else
        {
            AddToBundle(run, Shape.Of(scenario), share: 1.0 / limits.Size(scenario, cost));
        }

        if (open.Count > 0 && runsAdded - open.GetAt(0).Value.OpenedAt > MostRunsPassing)
        {
            TryCloseOldest();
        }
    }

    /// <summary>Makes a job of a bundle that is not full, if there is one.</summary>
    public bool TryCloseOldest()
    {
        if (open.Count == 0)
        {
            return false;
        }

        Close(open.GetAt(0).Key);
        return true;
    }

    /// <param name="run">The run.</param>
    /// <param name="shape">What it must have in common with its companions.</param>
    /// <param name="share">How much of a bundle it takes.</param>
    private void AddToBundle(WantedRun run, Shape shape, double share)
    {
        if (!open.TryGetValue(shape, out var bundle))
        {
            bundle = new(runsAdded);
            open.Add(shape, bundle);
        }

        bundle.Job.Runs.Add(run);
        bundle.Filled += share;
        if (bundle.Filled >= Full)
        {
            Close(shape);
        }
    }

    private void Close(Shape shape)
    {
        Ready.Enqueue(open[shape].Job);
        open.Remove(shape);
    }

    /// <summary>What makes runs take the same steps. All of a sweep have the same output times.</summary>
    private readonly record struct Shape(Road? Road, int Cells, Scheme Scheme)
    {
        public static Shape Of(Scenario scenario) =>
            scenario.HasCellGrains() ? new(scenario.Road, scenario.Cells, scenario.Scheme) : default;
    }

    private sealed class OpenBundle(long openedAt)
    {
        public long OpenedAt => openedAt;

        public Job Job { get; } = new(JobKind.Bundle);

        public double Filled { get; set; }
    }
}
