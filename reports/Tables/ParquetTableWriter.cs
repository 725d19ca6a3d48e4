using System.Diagnostics.CodeAnalysis;
using Parquet;
using Parquet.Schema;

namespace FtlOrleans.Reports;

/// <summary>Writes Parquet, a row group at a time. Every column is optional, and an undefined value is null.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The spool is plain memory, with nothing to release.")]
internal sealed class ParquetTableWriter(Stream output, TableColumn[] header) : TableWriter
{
    private const int FieldsInGroup = 600_000;

    private readonly ColumnBuffer[] columns = Array.ConvertAll(header, BufferFor);
    private readonly Spool encoded = new();
    private ParquetWriter? file;
    private int nextColumn;
    private int rows;

    public override bool IsFull => rows * columns.Length >= FieldsInGroup;

    // Adding 0 turns −0 into 0.
    public override void Number(double value) => Add<double?>(double.IsNaN(value) ? null : value + 0.0);

    public override void Whole(int? value) => Add(value);

    public override void Word(string? word) => Add(word);

    public override void Flag(bool? value) => Add(value);

    public override void EndRow()
    {
        nextColumn = 0;
        rows++;
    }

    public override async Task FlushAsync(CancellationToken cancellation)
    {
        file ??= await ParquetWriter.CreateAsync(
            new(columns.Select(column => column.Field)), encoded, cancellationToken: cancellation);
        if (rows > 0)
        {
            using var group = file.CreateRowGroup();
            foreach (var column in columns)
            {
                await column.MoveToAsync(group);
            }
        }

        rows = 0;
        await encoded.SendAsync(output, cancellation);
    }

    public override async Task CompleteAsync(CancellationToken cancellation)
    {
        await FlushAsync(cancellation);
        await file!.DisposeAsync();
        await encoded.SendAsync(output, cancellation);
    }

    private static ColumnBuffer BufferFor(TableColumn column) => column.Kind switch
    {
        ColumnKind.Whole => new ValueBuffer<int>(column.Name),
        ColumnKind.Flag => new ValueBuffer<bool>(column.Name),
        ColumnKind.Word => new WordBuffer(column.Name),
        _ => new ValueBuffer<double>(column.Name),
    };

    private void Add<T>(T value)
    {
        var column = (ColumnBuffer<T>)columns[nextColumn];
        column.Add(value);
        nextColumn++;
    }

    /// <summary>
    /// Holds encoded bytes until they are sent. The library writes synchronously and asks for its position in the file,
    /// and a web server's response allows neither.
    /// </summary>
    private sealed class Spool : MemoryStream
    {
        private long sent;

        public override long Position { get => sent + Length; set => throw new NotSupportedException(); }

        public async Task SendAsync(Stream output, CancellationToken cancellation)
        {
            await output.WriteAsync(GetBuffer().AsMemory(0, (int)Length), cancellation);
            sent += Length;
            SetLength(0);
        }
    }

    /// <summary>The values of one column in the row group that is being filled.</summary>
    private abstract class ColumnBuffer(DataField field)
    {
        public DataField Field { get; } = field;

        public abstract Task MoveToAsync(ParquetRowGroupWriter group);
    }

    private abstract class ColumnBuffer<T>(string name)
        : ColumnBuffer(new DataField(name, typeof(T), isNullable: true))
    {
        private T[] values = new T[64];
        private int count;

        public void Add(T value)
        {
            if (count == values.Length)
            {
                Array.Resize(ref values, 2 * count);
            }

            values[count++] = value;
        }

        /// <summary>Empties the buffer. What it held is valid until the next value is added.</summary>
        protected ArraySegment<T> Take()
        {
            var taken = new ArraySegment<T>(values, 0, count);
            count = 0;
            return taken;
        }
    }

    private sealed class ValueBuffer<T>(string name) : ColumnBuffer<T?>(name)
        where T : struct
    {
        public override Task MoveToAsync(ParquetRowGroupWriter group) =>
            group.WriteAsync<T>(Field, (ReadOnlyMemory<T?>)Take());
    }

    private sealed class WordBuffer(string name) : ColumnBuffer<string?>(name)
    {
        public override Task MoveToAsync(ParquetRowGroupWriter group) =>
            group.WriteAsync(Field, (IReadOnlyCollection<string?>)Take());
    }
}
