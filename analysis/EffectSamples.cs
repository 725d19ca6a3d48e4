using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>What must be kept of each replicate of a point to pair it with another: the statistics behind the effects.</summary>
public sealed class EffectSamples(int replicates, int times)
{
    private Sample[] samples = [];

    /// <summary>Roughly what it takes in memory once filled.</summary>
    public long Bytes => (16L * replicates * times) + 250;

    public static int IndexOf(Effect effect) => effect.Statistic == Effect.All[0].Statistic ? 0 : 1;

    public void Add(int replicate, RunResult run)
    {
        if (samples.Length == 0)
        {
            samples = [new Sample(times).Grow(replicates), new Sample(times).Grow(replicates)];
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

    /// <summary>Both effects at each time in turn, or nothing if either point has no values.</summary>
    public Estimate[] Against(EffectSamples baseline, bool exact)
    {
        var effects = new Estimate[samples.Length == 0 || baseline.samples.Length == 0 ? 0 : 2 * times];
        for (int i = 0; i < effects.Length; i++)
        {
            effects[i] = Effect.All[i % 2].Of(samples[i % 2], baseline.samples[i % 2], i / 2, exact);
        }

        return effects;
    }
}
