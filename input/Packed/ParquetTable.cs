using System.Reflection;
using Parquet;
using Parquet.Schema;

namespace FtlOrleans.Input;

/// <summary>Reads a Parquet file, a row group at a time.</summary>
internal static class ParquetTable
{
    /// <summary>What a value takes in memory, with its mark for null.</summary>
    private const int BytesPerValue = 16;

    /// <summary>The value in a row of one column.</summary>
    private delegate object? Cells(int row);

    public static Stream AsCsv(Stream file, string source, TableRequest request) =>
        Unpacking.Limited(CsvText.Of(Rows(file, source, request)), () => file.Length, source, "Parquet file");

    /// <summary>The header and then the rows, each in the same array.</summary>
    private static IEnumerable<object?[]> Rows(Stream file, string source, TableRequest request)
    {
        var reader = Wait(() => ParquetReader.CreateAsync(file, leaveStreamOpen: true));
        var fields = reader.Schema.Fields;
        yield return [.. fields.Select(field => HeaderOf(field.Name))];

        var wanted = fields.Index().Where(column => request.MayRead(column.Item.Name, column.Index)).ToList();
        object?[] row = new object?[fields.Count];
        for (int index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            Unpacking.CheckHeld(wanted.Sum(column => UnpackedSize(group, column.Item)), source);
            var columns = wanted.ConvertAll(column => (column.Index, Cells: Read(group, column.Item)));
            for (int number = 0; number < group.RowCount; number++)
            {
                foreach (var (place, cells) in columns)
                {
                    row[place] = cells(number);
                }

                yield return row;
            }
        }
    }

    /// <summary>pandas names columns 0, 1, 2 and so on, which would pass for a row of data.</summary>
    private static string HeaderOf(string name) => Numeral.Of(name).IsNumber ? $"column {name}" : name;

    private static double UnpackedSize(ParquetRowGroupReader group, Field field)
    {
        long stated = field is DataField data ? group.GetMetadata(data)?.MetaData?.TotalUncompressedSize ?? 0 : 0;
        return stated + ((double)BytesPerValue * group.RowCount);
    }

    private static Cells Read(ParquetRowGroupReader group, Field field)
    {
        if (field is not DataField { IsArray: false, ClrType.IsValueType: true } data)
        {
            return _ => "(nested values)";
        }

        // The library reads a column only as its own type, which is known only now.
        var read = typeof(ParquetTable).GetMethod(nameof(ReadAs), BindingFlags.NonPublic | BindingFlags.Static)!
            .MakeGenericMethod(data.ClrType)
            .CreateDelegate<Func<ParquetRowGroupReader, DataField, Task<Cells>>>();
        return Wait(() => read(group, data));
    }

    private static async Task<Cells> ReadAs<T>(ParquetRowGroupReader group, DataField field)
        where T : struct
    {
        if (field.IsNullable)
        {
            var optional = new T?[group.RowCount];
            await group.ReadAsync<T>(field, optional.AsMemory());
            return row => optional[row];
        }

        var required = new T[group.RowCount];
        await group.ReadAsync<T>(field, required.AsMemory());
        return row => required[row];
    }

    /// <summary>The library has no synchronous calls. On the pool, it cannot wait for the caller's thread.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();
}
