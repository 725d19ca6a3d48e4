namespace FtlOrleans.Kinetics.Core;

/// <summary>Reads the fields that a <see cref="CheckpointWriter"/> wrote, in the same order.</summary>
public ref struct CheckpointReader(ReadOnlySpan<double> saved)
{
    private ReadOnlySpan<double> unread = saved;

    public double ReadDouble() => ReadDoubles(1)[0];

    public int ReadInt32() => (int)ReadDouble();

    public long ReadInt64() => (long)ReadDouble();

    public bool ReadBoolean() => ReadDouble() != 0;

    /// <summary>The next doubles, in place.</summary>
    public ReadOnlySpan<double> ReadDoubles(int count)
    {
        var values = unread[..count];
        unread = unread[count..];
        return values;
    }

    /// <summary>Fills the destination with the next doubles.</summary>
    public void ReadInto(scoped Span<double> destination) => ReadDoubles(destination.Length).CopyTo(destination);

    /// <summary>A copy of what <see cref="CheckpointWriter.WriteArray"/> wrote.</summary>
    public double[] ReadArray() => ReadDoubles(ReadInt32()).ToArray();

    /// <summary>All the doubles that are left, in place.</summary>
    public ReadOnlySpan<double> ReadToEnd() => ReadDoubles(unread.Length);
}
