using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Analysis;

/// <summary>What is kept of a point's replicates to pair it with another: the statistics behind the effects.</summary>
internal sealed class EffectSamples(int replicates, int times, int coarserMeshes = 0)
{
    /// <summary>Roughly what the objects take beside their values.</summary>
    private const int OverheadBytes = 250;

    /// <summary>One for each of <see cref="Effect.All"/>, or none while the point has no values.</summary>
    private Sample[] samples = [];

    /// <summary>The same on each of the point's coarser meshes.</summary>
    public EffectSamples[] Coarser { get; } = coarserMeshes == 0
        ? []
        : [.. Enumerable.Range(0, coarserMeshes).Select(_ => new EffectSamples(replicates, times))];

    /// <summary>Roughly what it takes in memory once filled.</summary>
    public long Bytes =>
        (1 + Coarser.Length) * (((long)sizeof(double) * Effect.All.Count * replicates * times) + OverheadBytes);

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
                var estimate = Effect.All[effect].Of(samples[effect], baseline.samples[effect], time, exact);
                var mesh = estimate.IsDefined ? MeshErrorOf(effect, baseline, time, exact) : null;
                estimates[IndexOf(effect, time)] = estimate with { Mesh = mesh };
            }
        }

        return estimates;
    }

    private static int IndexOf(int effect, int time) => (time * Effect.All.Count) + effect;

    private MeshError? MeshErrorOf(int effect, EffectSamples baseline, int time, bool exact)
    {
        if (Coarser.Length == 0)
        {
            return null;
        }

        // At p = 0 an effect is 0 on every mesh.
        if (baseline == this)
        {
            return new(Bound: 0, Converges: true);
        }

        return RatioSteps.Of(OnEachMesh(effect), baseline.OnEachMesh(effect), time).ToError(exact);
    }

    private Sample[] OnEachMesh(int effect) =>
        [.. Coarser.Prepend(this).Select(mesh => mesh.samples.ElementAtOrDefault(effect) ?? new Sample(times))];
}
