namespace FtlOrleans.Kinetics.Core;

/// <summary>How many interactions were computed, and how many of those a rule discarded.</summary>
internal readonly record struct InteractionCounts(long Computed, long Discarded)
{
    public static InteractionCounts operator +(InteractionCounts one, InteractionCounts other) =>
        new(one.Computed + other.Computed, one.Discarded + other.Discarded);

    /// <summary>The second count is stored only where it can grow, so other checkpoints keep format 1.</summary>
    public static InteractionCounts Read(ref CheckpointReader reader, Scenario scenario)
    {
        long computed = reader.ReadInt64();
        return new(computed, scenario.Discards ? reader.ReadInt64() : 0);
    }

    public void Write(CheckpointWriter writer, Scenario scenario)
    {
        writer.WriteInt64(Computed);
        if (scenario.Discards)
        {
            writer.WriteInt64(Discarded);
        }
    }
}
