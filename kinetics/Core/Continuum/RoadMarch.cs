namespace FtlOrleans.Kinetics.Core;

/// <summary>The cell averages of a macroscopic model on their way through time, with the mass that has crossed the road's ends.</summary>
internal sealed class RoadMarch(double[] state)
{
    private const int ValuesInSlice = 20_000;

    private double now;

    public double[] State => state;

    public (double In, double Out) Crossed { get; private set; }

    /// <summary>Takes a slice of the equal steps that land on a time, and says whether it is reached.</summary>
    public bool AdvanceTo(double time, IRoadScheme scheme)
    {
        for (int done = 0; done < ValuesInSlice && now < time; done += state.Length + 8)
        {
            double steps = Math.Max(1, Math.Ceiling((time - now) / scheme.LongestStep * (1 - 1e-12))), duration = (time - now) / steps;
            var (entered, left) = scheme.Step(state, duration);
            Crossed = (Crossed.In + entered, Crossed.Out + left);
            now = steps == 1 ? time : now + duration;
        }

        return now == time;
    }

    public double[] Save() => [now, Crossed.In, Crossed.Out, .. state];

    public void Restore(ReadOnlySpan<double> saved)
    {
        (now, Crossed) = (saved[0], (saved[1], saved[2]));
        saved[3..].CopyTo(state);
    }
}
