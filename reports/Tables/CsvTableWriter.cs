using System.Buffers.Text;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>
/// Writes CSV as UTF-8 straight into a buffer. A number is the shortest text that reads back as the same double.
/// </summary>
internal sealed class CsvTableWriter : TableWriter
{
    private const int FlushAt = 1 << 16;
    private const int LongestNumber = 32;
    private const int CacheSlotBits = 11;

    /// <summary>2⁶⁴ over the golden ratio: multiplying by it mixes every bit of a number into the top ones.</summary>
    private const ulong HashMultiplier = 0x9e3779b97f4a7c15;

    private readonly Stream output;

    // A cache of the texts of recent numbers. Finding the shortest text is most of an export's time, and probabilities
    // and axis values come again and again.
    private readonly (double Value, int Length)[] cachedNumbers = new (double, int)[1 << CacheSlotBits];
    private readonly byte[] cachedTexts = new byte[LongestNumber << CacheSlotBits];

    private byte[] buffer = new byte[2 * FlushAt];
    private int length;

    public CsvTableWriter(Stream output, TableColumn[] columns)
    {
        this.output = output;
        foreach (var column in columns)
        {
            Label(column.Name);
        }

        EndRow();
    }

    public override bool IsFull => length >= FlushAt;

    public override void Number(double value)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            Text(value switch
            {
                0 => "0"u8,
                double.PositiveInfinity => "inf"u8,
                double.NegativeInfinity => "-inf"u8,
                _ => [],
            });
            return;
        }

        int slot = (int)((BitConverter.DoubleToUInt64Bits(value) * HashMultiplier) >> (64 - CacheSlotBits));
        var text = cachedTexts.AsSpan(slot * LongestNumber, LongestNumber);
        if (cachedNumbers[slot].Value != value)
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            cachedNumbers[slot] = (value, written);
        }

        Text(text[..cachedNumbers[slot].Length]);
    }

    public override void Number(RepeatedNumber number) => Text(number.Text);

    public override void Whole(int? value)
    {
        int written = 0;
        var room = Reserve(LongestNumber);
        if (value is { } whole)
        {
            Utf8Formatter.TryFormat(whole, room, out written);
        }

        EndField(written);
    }

    public override void Word(string? word)
    {
        var room = Reserve(word?.Length ?? 0);
        EndField(Encoding.ASCII.GetBytes(word.AsSpan(), room));
    }

    public override void Label(string? text) => Text(Encoding.UTF8.GetBytes(CsvLabel.Escape(text ?? "")));

    public override void Flag(bool? value) => Text(value switch
    {
        true => "true"u8,
        false => "false"u8,
        null => [],
    });

    /// <summary>Turns the comma after the last field into the end of the line.</summary>
    public override void EndRow() => buffer[length - 1] = (byte)'\n';

    public override async Task FlushAsync(CancellationToken cancellation)
    {
        await output.WriteAsync(buffer.AsMemory(0, length), cancellation);
        length = 0;
    }

    private void Text(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Reserve(text.Length));
        EndField(text.Length);
    }

    /// <summary>Space for a field and the comma after it.</summary>
    private Span<byte> Reserve(int size)
    {
        if (length + size >= buffer.Length)
        {
            Array.Resize(ref buffer, 2 * (length + size));
        }

        return buffer.AsSpan(length, size);
    }

    private void EndField(int written)
    {
        length += written;
        buffer[length] = (byte)',';
        length++;
    }
}
