namespace FtlOrleans.Kinetics.Core;

/// <summary>
/// Writes a checkpoint's fields, one after another, as doubles. A <see cref="CheckpointReader"/> reads them back in the
/// same order. Stores hold these doubles, so the order of a checkpoint's fields must never change.
/// </summary>
/// <remarks>
/// A large array that is written last is copied only once. So is everything, if the capacity is the exact length.
/// </remarks>
/// <param name="capacity">How many doubles to make room for. The writer grows past it when it must.</param>
public sealed class CheckpointWriter(int capacity = 0)
{
    private double[] buffer = new double[capacity];
    private int length;

    public void WriteDouble(double value) => Reserve(1)[0] = value;

    public void WriteInt32(int value) => WriteDouble(value);

    /// <summary>Writes a count, which is exact up to 2⁵³.</summary>
    public void WriteInt64(long value) => WriteDouble(value);

    public void WriteBoolean(bool value) => WriteDouble(value ? 1 : 0);

    /// <summary>Writes values without their number: the reader knows it, or they are the last field.</summary>
    public void WriteDoubles(ReadOnlySpan<double> values) => values.CopyTo(Reserve(values.Length));

    /// <summary>Writes the number of values, then the values.</summary>
    public void WriteArray(ReadOnlySpan<double> values)
    {
        WriteInt32(values.Length);
        WriteDoubles(values);
    }

    /// <summary>Room for the next doubles, which the caller fills before it writes anything else.</summary>
    public Span<double> Reserve(int count)
    {
        int start = length;
        length += count;
        if (length > buffer.Length)
        {
            Array.Resize(ref buffer, Math.Max(length, 2 * buffer.Length));
        }

        return buffer.AsSpan(start, count);
    }

    /// <summary>Everything written. A full buffer is handed over, not copied.</summary>
    public double[] ToArray() => length == buffer.Length ? buffer : buffer[..length];
}
