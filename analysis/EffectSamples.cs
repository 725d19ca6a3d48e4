using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>What is kept of a point's replicates to pair it with another: the statistics behind the effects.</summary>
internal sealed class EffectSamples(int replicates, int times)
{
    /// <summary>One for each of <see cref="Effect.All"/>, or none while the point has no values.</summary>
    private Sample[] samples = [];

    /// <summary>Roughly what it takes in memory once filled.</summary>
    public long Bytes => ((long)sizeof(double) * Effect.All.Count * replicates * times) + 250;

    public void Add(int replicate, RunResult run)
    {
        if (samples.Length == 0)
        {
            samples = [.. Effect.All.Select(_ => new Sample(times).Grow(replicates))];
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

    /// <summary>Each effect at each time, or nothing if either point has no values.</summary>
    public Dictionary<Effect, Estimate[]>? Against(EffectSamples baseline, bool exact)
    {
        if (samples.Length == 0 || baseline.samples.Length == 0)
        {
            return null;
        }

        Dictionary<Effect, Estimate[]> effects = new(samples.Length, ReferenceEqualityComparer.Instance);
        foreach (var (index, effect) in Effect.All.Index())
        {
            var estimates = new Estimate[times];
            for (int time = 0; time < times; time++)
            {
                estimates[time] = effect.Of(samples[index], baseline.samples[index], time, exact);
            }

            effects[effect] = estimates;
        }

        return effects;
    }
}
