using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>The batches that have reached a cell before it needs them, by step. A repeat changes nothing.</summary>
internal sealed class Inbox
{
    private readonly Dictionary<long, Batch> batches = [];

    public bool IsEmpty => batches.Count == 0;

    public bool Has(long step) => batches.ContainsKey(step);

    /// <summary>Keeps the batches from <paramref name="fromStep"/> on: the cell has had the earlier ones.</summary>
    public void Add(Handover handover, long fromStep)
    {
        int firstNeeded = (int)Math.Clamp(fromStep - handover.FirstStep, 0, handover.Counts.Length);
        for (int i = firstNeeded; i < handover.Counts.Length; i++)
        {
            batches.TryAdd(handover.FirstStep + i, new(handover.Counts[i], handover.Vehicles[i]));
        }
    }

    public Batch Take(long step)
    {
        if (!batches.Remove(step, out var batch))
        {
            throw new InvalidOperationException($"No batch for step {step}.");
        }

        return batch;
    }

    public void Save(CheckpointWriter writer)
    {
        writer.WriteInt32(batches.Count);
        foreach (var (step, batch) in batches)
        {
            writer.WriteInt64(step);
            writer.WriteInt32(batch.Count);
            writer.WriteDoubles(batch.Packed);
        }
    }

    public void Restore(ref CheckpointReader reader)
    {
        int batchCount = reader.ReadInt32();
        for (int i = 0; i < batchCount; i++)
        {
            long step = reader.ReadInt64();
            int vehicleCount = reader.ReadInt32();
            double[] vehicles = reader.ReadDoubles(vehicleCount * Vehicles.Fields).ToArray();
            batches[step] = new(vehicleCount, vehicles);
        }
    }
}
