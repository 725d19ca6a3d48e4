using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>The batches that have reached a cell before it needs them, by step. A repeated one changes nothing.</summary>
internal sealed class Inbox
{
    private readonly Dictionary<long, Batch> batches = [];

    public bool IsEmpty => batches.Count == 0;

    public bool Has(long step) => batches.ContainsKey(step);

    public void Add(Handover handover, long fromStep)
    {
        for (int i = (int)Math.Clamp(fromStep - handover.FirstStep, 0, handover.Counts.Length); i < handover.Counts.Length; i++)
        {
            batches.TryAdd(handover.FirstStep + i, new(handover.Counts[i], handover.Vehicles[i]));
        }
    }

    public Batch Take(long step) =>
        batches.Remove(step, out var batch) ? batch : throw new InvalidOperationException($"No batch for step {step}.");

    /// <summary>The number of batches, each as its step, size and vehicles, and then the given rest.</summary>
    public double[] SaveBefore(double[] rest)
    {
        List<double> saved = [batches.Count];
        foreach (var (step, batch) in batches)
        {
            saved.AddRange([step, batch.Count, .. batch.Packed]);
        }

        return [.. saved, .. rest];
    }

    /// <summary>The inverse of <see cref="SaveBefore"/>. Returns the rest.</summary>
    public double[] Restore(double[] saved)
    {
        int at = 1;
        for (int i = 0; i < saved[0]; i++)
        {
            int count = (int)saved[at + 1], end = at + 2 + (count * Vehicles.Fields);
            batches[(long)saved[at]] = new(count, saved[(at + 2)..end]);
            at = end;
        }

        return saved[at..];
    }
}
