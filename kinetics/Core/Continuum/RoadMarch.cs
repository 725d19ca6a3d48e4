namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// The time loop of a macroscopic model. It holds the cell averages, and the mass that has crossed the road's ends.
/// </summary>
internal sealed class RoadMarch(double[] state)
{
    /// <summary>The work of one slice, in values updated: a few milliseconds.</summary>
    private const int ValuesInSlice = 20_000;

    /// <summary>Starting a step takes about as long as updating this many values.</summary>
    private const int StepOverhead = 8;

    /// <summary>Keeps a whole number of steps from being rounded up to one more.</summary>
    private const double RoundingAllowance = 1 - 1e-12;

    private double now;

    /// <summary>The cell averages, as the scheme lays them out.</summary>
    public double[] State => state;

    /// <summary>The mass that has entered and left the road so far.</summary>
    public (double In, double Out) Crossed { get; private set; }

    /// <summary>Takes a slice of the equal steps that land on a time, and says whether it is reached.</summary>
    public bool AdvanceTo(double time, IRoadScheme scheme)
    {
        int work = 0;
        while (work < ValuesInSlice && now < time)
        {
            double stepsLeft = Math.Max(1, Math.Ceiling((time - now) / scheme.LongestStep * RoundingAllowance));
            double duration = (time - now) / stepsLeft;
            var (entered, left) = scheme.Step(state, duration);
            Crossed = (Crossed.In + entered, Crossed.Out + left);
            now = stepsLeft == 1 ? time : now + duration;
            work += state.Length + StepOverhead;
        }

        return now == time;
    }

    public double[] Save()
    {
        var writer = new CheckpointWriter();
        writer.WriteDouble(now);
        writer.WriteDouble(Crossed.In);
        writer.WriteDouble(Crossed.Out);
        writer.WriteDoubles(state);
        return writer.ToArray();
    }

    public void Restore(ReadOnlySpan<double> saved)
    {
        var reader = new CheckpointReader(saved);
        now = reader.ReadDouble();
        double entered = reader.ReadDouble();
        double left = reader.ReadDouble();
        Crossed = (entered, left);
        reader.ReadInto(state);
    }
}
