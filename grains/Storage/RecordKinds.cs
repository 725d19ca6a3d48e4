namespace FtlOrleans.Grains;

/// <summary>The kinds of record that may be large, for a store that treats them apart.</summary>
public static class RecordKinds
{
    public static GrainType Spec { get; } = GrainType.Create(SpecRecord.Kind);

    public static GrainType Run { get; } = GrainType.Create(RunRecord.Kind);

    public static GrainType Chunk { get; } = GrainType.Create(ChunkRecord.Kind);
}
