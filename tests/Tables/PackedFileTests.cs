using System.Reflection;
using System.Runtime.Loader;
using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class PackedFileTests
{
    private const string Table =
        "id,s,v\n001,0.1,1E-07\nStraße,,2\nc,1234.567,3\nd,4,4\ne,5,5\nf,0.30000000000000004,6\n";

    [Theory]
    [InlineData("text")]
    [InlineData("gzip")]
    [InlineData("workbook")]
    [InlineData("parquet")]
    [InlineData("parquet in gzip")]
    public async Task Every_format_gives_the_same_cells_from_a_file_and_from_a_pipe(string format)
    {
        byte[] bytes = await Pack(format);
        var pipe = new ChunkStream(bytes.Chunk(3).Select(chunk => (ReadOnlyMemory<byte>)chunk));

        Assert.Equal(Table, Cells(new MemoryStream(bytes)));
        Assert.Equal(Table, Cells(pipe));
    }

    [Fact]
    public void Gzip_is_read_whole_across_buffers_and_members()
    {
        string rows = string.Concat(Enumerable.Range(0, 30_000).Select(i => $"{i},{i}.5\n"));
        byte[] joined = [.. PackedFiles.Gzip("s,v\n" + rows), .. PackedFiles.Gzip(rows)];

        Assert.Equal("s,v\n" + rows + rows, Cells(new MemoryStream(joined)));
    }

    [Theory]
    [InlineData("gzip")]
    [InlineData("workbook")]
    [InlineData("parquet")]
    public async Task A_file_that_is_cut_off_is_refused(string format)
    {
        byte[] bytes = await Pack(format);
        foreach (int length in new[] { 12, bytes.Length / 2, bytes.Length - 9, bytes.Length - 1 })
        {
            Assert.Contains("damaged or cut off", Refusal(bytes[..length]));
        }
    }

    [Fact]
    public void A_small_file_may_not_unpack_without_end()
    {
        const string limit = "unpacks past the limit of 128 MiB";
        string megabyte = new('\n', 1 << 20);
        byte[] gzip = [.. Enumerable.Repeat(PackedFiles.Gzip(megabyte), 200).SelectMany(member => member)];
        var text = TableFile.Open(new MemoryStream(gzip), "t", new(IsKnown)).Text;
        Assert.Contains(limit, Assert.Throws<BadInputException>(() => text.CopyTo(Stream.Null)).Message);

        var parts = Enumerable.Range(0, 130).Select(part => ($"xl/{part}.xml", megabyte));
        Assert.Contains(limit, Refusal(PackedFiles.Zip([("xl/workbook.xml", ""), .. parts])));
    }

    [Fact]
    public void A_sheet_is_chosen_only_where_no_other_would_do()
    {
        byte[] one = PackedFiles.Workbook(("Read me", "By the lab"), ("Empty", ""), ("Data", Table));
        byte[] two = PackedFiles.Workbook(("May", "s,v\n1,2"), ("June", Table));

        Assert.Equal(Table, Cells(new MemoryStream(one)));
        Assert.Contains("several sheets would do. Choose 'May' or 'June'", Refusal(two));
        Assert.Equal(Table, Cells(new MemoryStream(two), sheet: "june"));
        Assert.Equal("s,v\n1,2\n", Cells(new MemoryStream(two), sheet: "1"));
        Assert.Contains("no sheet 'July'", Refusal(two, sheet: "July"));
        Assert.Contains("no workbook", Refusal(Encoding.UTF8.GetBytes(Table), sheet: "May"));
    }

    [Fact]
    public void Another_archive_is_not_called_a_damaged_workbook() =>
        Assert.Contains("a zip archive, but no .xlsx workbook", Refusal(PackedFiles.Zip(("t.csv", Table))));

    [Theory]
    [InlineData("text", "")]
    [InlineData("workbook", "ExcelDataReader")]
    [InlineData("parquet", "Parquet")]
    public async Task A_library_is_loaded_only_for_a_file_that_needs_it(string format, string expected)
    {
        var context = new RecordingContext();
        var input = context.LoadFromAssemblyPath(typeof(TableFile).Assembly.Location);
        object request = Activator.CreateInstance(input.GetType(typeof(TableRequest).FullName), IsKnownName);
        var open = input.GetType(typeof(TableFile).FullName).GetMethod(nameof(TableFile.Open));

        object file = open.Invoke(null, [new MemoryStream(await Pack(format)), "t", request]);
        ((Stream)file.GetType().GetProperty(nameof(TableFile.Text)).GetValue(file)).CopyTo(Stream.Null);

        Assert.Equal(expected, string.Concat(context.Asked.Intersect(["ExcelDataReader", "Parquet"])));
    }

    private static Func<string, bool> IsKnownName => IsKnown;

    private static bool IsKnown(string name) => name is "s" or "v";

    private static async Task<byte[]> Pack(string format) => format switch
    {
        "gzip" => PackedFiles.Gzip(Table),
        "workbook" => PackedFiles.Workbook(("Sheet1", Table)),
        "parquet" => await PackedFiles.Parquet(Table),
        "parquet in gzip" => PackedFiles.Gzip(await PackedFiles.Parquet(Table)),
        _ => Encoding.UTF8.GetBytes(Table),
    };

    private static string Refusal(byte[] bytes, string sheet = null) =>
        Assert.Throws<BadInputException>(() => Cells(new MemoryStream(bytes), sheet)).Message;

    private static string Cells(Stream stream, string sheet = null)
    {
        var table = new TableReader(TableFile.Open(stream, "t", new(IsKnown) { Sheet = sheet }).Text, "t", IsKnown);
        var text = new StringBuilder().AppendJoin(',', table.Columns).Append('\n');
        while (table.Read())
        {
            text.AppendJoin(',', table.Columns.Select((_, column) => table.Text(column))).Append('\n');
        }

        return text.ToString();
    }

    private sealed class RecordingContext : AssemblyLoadContext
    {
        public List<string> Asked { get; } = [];

        protected override Assembly Load(AssemblyName assemblyName)
        {
            Asked.Add(assemblyName.Name);
            return null;
        }
    }
}
