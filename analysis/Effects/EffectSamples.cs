using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>What is kept of a point's replicates to pair it with another: the statistics behind the effects.</summary>
internal sealed class EffectSamples(int replicates, int times)
{
    /// <summary>Roughly what the objects take beside their values.</summary>
    private const int OverheadBytes = 250;

    /// <summary>One for each of <see cref="Effect.All"/>, or none while the point has no values.</summary>
    private Sample[] samples = [];

    /// <summary>Roughly what it takes in memory once filled.</summary>
    public long Bytes => ((long)sizeof(double) * Effect.All.Count * replicates * times) + OverheadBytes;

    /// <summary>Where an effect at a time stands in the result of <see cref="Against"/>.</summary>
    public static int IndexOf(Effect effect, int time)
    {
        int index = 0;
        while (Effect.All[index].Column != effect.Column)
        {
            index++;
        }

        return IndexOf(index, time);
    }

    public void Add(int replicate, RunResult run)
    {
        if (samples.Length == 0)
        {
            samples = new Sample[Effect.All.Count];
            for (int effect = 0; effect < samples.Length; effect++)
            {
                samples[effect] = new Sample(times).Grow(replicates);
            }
        }

        for (int effect = 0; effect < samples.Length; effect++)
        {
            var values = samples[effect].Of(replicate);
            for (int time = 0; time < times; time++)
            {
                values[time] = run.Observations[time][Effect.All[effect].Statistic];
            }
        }
    }

    /// <summary>Forgets the replicates of a point that failed.</summary>
    public void Discard() => samples = [];

    /// <summary>Every effect at each time in turn, or null if either point has no values.</summary>
    public Estimate[]? Against(EffectSamples baseline, bool exact)
    {
        if (samples.Length == 0 || baseline.samples.Length == 0)
        {
            return null;
        }

        var estimates = new Estimate[times * samples.Length];
        for (int time = 0; time < times; time++)
        {
            for (int effect = 0; effect < samples.Length; effect++)
            {
                estimates[IndexOf(effect, time)] =
                    Effect.All[effect].Of(samples[effect], baseline.samples[effect], time, exact);
            }
        }

        return estimates;
    }

    private static int IndexOf(int effect, int time) => (time * Effect.All.Count) + effect;
}
