using System.Diagnostics.CodeAnalysis;
using Parquet;
using Parquet.Schema;

namespace FtlOrleans.Reports;

/// <summary>Holds one row group at a time. Every column is optional, and an undefined value is null.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The spool is plain memory, with nothing to release.")]
internal sealed class ParquetTableWriter : TableWriter
{
    private const int FieldsInGroup = 600_000;

    private readonly Stream output;
    private readonly Column[] columns;
    private readonly Spool encoded = new();
    private ParquetWriter? file;
    private int next, rows;

    public ParquetTableWriter(Stream output, TableColumn[] header)
    {
        this.output = output;
        columns = Array.ConvertAll<TableColumn, Column>(header, column => column.Kind switch
        {
            ColumnKind.Whole => new Values<int>(column.Name),
            ColumnKind.Flag => new Values<bool>(column.Name),
            ColumnKind.Word => new Words(column.Name),
            _ => new Values<double>(column.Name),
        });
    }

    public override bool IsFull => rows * columns.Length >= FieldsInGroup;

    public override void Number(double value) => Add<double?>(double.IsNaN(value) ? null : value + 0.0);

    public override void Whole(int? value) => Add(value);

    public override void Word(string? word) => Add(word);

    public override void Flag(bool? value) => Add(value);

    public override void EndRow() => (next, rows) = (0, rows + 1);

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

    private void Add<T>(T value) => ((Column<T>)columns[next++]).Add(value);

    /// <summary>The library writes synchronously and asks for its place in the file, and a web server's response allows neither.</summary>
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

    private abstract class Column(DataField field)
    {
        public DataField Field { get; } = field;

        public abstract Task MoveToAsync(ParquetRowGroupWriter group);
    }

    private abstract class Column<T>(string name) : Column(new DataField(name, typeof(T), isNullable: true))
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

        protected ArraySegment<T> Take() => new(values, 0, Interlocked.Exchange(ref count, 0));
    }

    private sealed class Values<T>(string name) : Column<T?>(name)
        where T : struct
    {
        public override Task MoveToAsync(ParquetRowGroupWriter group) => group.WriteAsync<T>(Field, (ReadOnlyMemory<T?>)Take());
    }

    private sealed class Words(string name) : Column<string?>(name)
    {
        public override Task MoveToAsync(ParquetRowGroupWriter group) => group.WriteAsync(Field, (IReadOnlyCollection<string?>)Take());
    }
}
