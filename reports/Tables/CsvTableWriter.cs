using System.Buffers.Text;
using System.Text;

namespace FtlOrleans.Reports;

/// <summary>Formats UTF-8 straight into a buffer. A number is the shortest text that reads back as the same double.</summary>
internal sealed class CsvTableWriter : TableWriter
{
    private const int FlushAt = 1 << 16, LongestNumber = 32, SlotBits = 11;

    private readonly Stream output;

    // Finding the shortest text is most of an export's time, and probabilities and axis values come again and again.
    private readonly (double Value, int Length)[] recent = new (double, int)[1 << SlotBits];
    private readonly byte[] recentText = new byte[LongestNumber << SlotBits];
    private byte[] buffer = new byte[2 * FlushAt];
    private int length;

    public CsvTableWriter(Stream output, TableColumn[] columns)
    {
        this.output = output;
        Array.ForEach(columns, column => Word(column.Name));
        EndRow();
    }

    public override bool IsFull => length >= FlushAt;

    public override void Number(double value)
    {
        if (value == 0 || !double.IsFinite(value))
        {
            Text(value == 0 ? "0"u8 : value > 0 ? "inf"u8 : value < 0 ? "-inf"u8 : []);
            return;
        }

        int slot = (int)((BitConverter.DoubleToUInt64Bits(value) * 0x9e3779b97f4a7c15) >> (64 - SlotBits));
        var text = recentText.AsSpan(slot * LongestNumber, LongestNumber);
        if (recent[slot].Value != value)
        {
            Utf8Formatter.TryFormat(value, text, out int written);
            recent[slot] = (value, written);
        }

        Text(text[..recent[slot].Length]);
    }

    public override void Number(RepeatedNumber number) => Text(number.Text);

    public override void Whole(int? value)
    {
        int written = 0;
        var room = Room(LongestNumber);
        if (value is { } whole)
        {
            Utf8Formatter.TryFormat(whole, room, out written);
        }

        EndField(written);
    }

    public override void Word(string? word) => EndField(Encoding.ASCII.GetBytes(word.AsSpan(), Room(word?.Length ?? 0)));

    public override void Flag(bool? value) => Text(value is null ? [] : value.Value ? "true"u8 : "false"u8);

    public override void EndRow() => buffer[length - 1] = (byte)'\n';

    public override async Task FlushAsync(CancellationToken cancellation)
    {
        await output.WriteAsync(buffer.AsMemory(0, length), cancellation);
        length = 0;
    }

    private void Text(ReadOnlySpan<byte> text)
    {
        text.CopyTo(Room(text.Length));
        EndField(text.Length);
    }

    /// <summary>Space for a field and the comma after it.</summary>
    private Span<byte> Room(int size)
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
        buffer[length++] = (byte)',';
    }
}
