using System.Runtime.CompilerServices;
using FtlOrleans.Kinetics.Core;

namespace FtlOrleans.Grains;

/// <summary>The trains that have reached a cell before it needs them, in order. A repeat changes nothing.</summary>
internal sealed class Inbox
{
    private readonly List<Train> trains = [];

    public bool IsEmpty => trains.Count == 0;

    /// <summary>The first step, from this one on, whose batches have not arrived.</summary>
    public long FirstMissing(long step)
    {
        foreach (var train in trains)
        {
            if (train.FirstStep <= step && step < train.EndStep)
            {
                step = train.EndStep;
            }
        }

        return step;
    }

    public void Add(Train train)
    {
        // Only the batches of a checkpoint come out of order.
        int place = trains.Count;
        while (place > 0 && trains[place - 1].FirstStep > train.FirstStep)
        {
            place--;
        }

        if (place == 0 || trains[place - 1].FirstStep < train.FirstStep)
        {
            trains.Insert(place, train);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<double> BatchOf(int run, long step)
    {
        foreach (var train in trains)
        {
            if (step < train.EndStep)
            {
                return train.BatchOf(run, step);
            }
        }

        throw new InvalidOperationException($"No batch for step {step}.");
    }

    /// <summary>Lets go of a run's part of the trains that end before a step.</summary>
    /// <remarks>The next run then gets those arrays for its own leavers, while they are still in cache.</remarks>
    public void ReleaseBefore(long step, int run)
    {
        for (int i = 0; i < trains.Count && trains[i].EndStep <= step; i++)
        {
            trains[i].Release(run);
        }
    }

    /// <summary>Forgets the trains that end before a step.</summary>
    public void DropBefore(long step)
    {
        while (trains.Count > 0 && trains[0].EndStep <= step)
        {
            trains.RemoveAt(0);
        }
    }

    /// <summary>Writes the batches of a lone run, from a step on.</summary>
    public void Save(CheckpointWriter writer, long fromStep)
    {
        long FirstNeeded(Train train) => Math.Max(fromStep, train.FirstStep);

        writer.WriteInt64(trains.Sum(train => train.EndStep - FirstNeeded(train)));
        foreach (var train in trains)
        {
            for (long step = FirstNeeded(train); step < train.EndStep; step++)
            {
                var batch = train.BatchOf(run: 0, step);
                writer.WriteInt64(step);
                writer.WriteInt32(batch.Length / Vehicles.Fields);
                writer.WriteDoubles(batch);
            }
        }
    }

    public void Restore(ref CheckpointReader reader)
    {
        int batchCount = reader.ReadInt32();
        for (int i = 0; i < batchCount; i++)
        {
            long step = reader.ReadInt64();
            int vehicleCount = reader.ReadInt32();
            double[] packed = reader.ReadDoubles(vehicleCount * Vehicles.Fields).ToArray();
            Add(new(step, Steps: 1, Ends: [packed.Length], [packed]));
        }
    }
}
