using System.Globalization;
using System.Text;
using CsCheck;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Tests;

[OnlyComputes]
public class TableReaderTests
{
    [Theory]
    [InlineData("s,v\n1234.5,2\n7,0.25")]
    [InlineData("s,v\r\n\"1,234.5\",2\r\n\r\n,\r\n7,.25\r\n\u001a")]
    [InlineData("s,v\r1234.5,2\r7,2.5e-1\r")]
    [InlineData("sep=;\ns;v\n1.234,5;2\n;\n7;0,25\n")]
    [InlineData("s,v\n\"1234,5\",2\n7,\"0,25\"\n")]
    [InlineData("s\tv\n1 234,5\t2\n7\t0,25\n")]
    [InlineData("s|v\n1'234.5|+2\n7|0.25\n")]
    [InlineData("  s    v\n 1234.5 \t 2 \n   7  0.25\n")]
    [InlineData("\"s\" \"v\"\n1234.5 2\n7 0.25\n")]
    [InlineData("# s v\n1234.5 2\n# a remark\n7 0.25\n")]
    [InlineData(" \"s\" , v ,\n1234.5 , 2,\n\u00a07, \"0.25\",a note\n")]
    [InlineData("Date,9,10,2019\nOrder,A,B,C,\nSetting,S,x\n\ns,v\n1234.5,2\n7,0.25\n")]
    [InlineData("Runs on the A1, \"north;\n;\ns;v\n1234,5;2\n7;0,25\n")]
    public void Every_spelling_of_a_table_gives_the_same_numbers(string text)
    {
        Assert.Equal(["s", "v"], Open(text).Columns);
        Assert.Equal([1234.5, 2, 7, 0.25], Numbers(text));
    }

    [Theory]
    [InlineData("s\n12,5\n1,234\n", 12.5, 1.234)]
    [InlineData("s,v\n\"1,156\",0.5\n", 1156, 0.5)]
    [InlineData("s;v\n1.156;0,5\n", 1156, 0.5)]
    [InlineData("s,v\n1.156,2\n", 1.156, 2)]
    [InlineData("s;v\n1,156;2\n", 1.156, 2)]
    [InlineData("s;v\n−0,125;1.000.000\n", -0.125, 1e6)]
    public void The_rest_of_the_file_settles_a_number_with_three_decimals(string text, double first, double second) =>
        Assert.Equal([first, second], Numbers(text));

    [Theory]
    [InlineData("s,v\n\"1,156\",2\n", "t.csv:2: '1,156' in column s could be 1156 or 1.156")]
    [InlineData("s;v\n1.156;2\n", "could be")]
    [InlineData("s;v\n10,000;2\n", "could be")]
    [InlineData("s\tv\n950\t1\n1.156\t2\n", "t.csv:3: '1.156'")]
    [InlineData("s,v\n1.156,\"1,2\"\n", "could be")]
    [InlineData("s;v\n1.5;2\n1,5;2\n", "t.csv:3: '1,5' in column s needs a decimal comma")]
    [InlineData("s,v\n1,5,2,5\n", "t.csv:2: this row has 4 cells")]
    [InlineData("s v\n1 2\n3 4\n5\n", "t.csv:4: this row has 1 cells")]
    [InlineData("s,v\n1,2\n\"3,4\n5,6\n", "t.csv:3: a quote opens")]
    [InlineData(" \n\n", "empty")]
    public void What_cannot_be_read_for_certain_is_refused(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Numbers(text)).Message);

    [Theory]
    [InlineData("1,23,4")]
    [InlineData("9.10.2019")]
    [InlineData("12 5")]
    [InlineData("1e999")]
    [InlineData("NaN")]
    [InlineData("5 m")]
    [InlineData("1.234e3,5")]
    public void Other_text_is_no_number(string cell) => Assert.False(Numeral.Of(cell).IsNumber);

    [Fact]
    public void A_short_number_has_the_bits_that_parsing_gives()
    {
        var random = new Random(1);
        for (int i = 0; i < 100_000; i++)
        {
            string digits = $"{random.NextInt64()}".PadLeft(17, '0')[..random.Next(1, 18)];
            string text = digits.Insert(random.Next(1, digits.Length + 1), ".");
            Assert.Equal(double.Parse(text, CultureInfo.InvariantCulture), Numeral.Read(text, '.'));
        }
    }

    [Fact]
    public void Lines_are_counted_through_notes_empty_rows_and_quoted_breaks()
    {
        var table = Open("Notes\n\ns,name\n1,\"a \"\"b\"\",\r\nc\"\n\n2,5\" wheel\n3\n");
        var rows = new List<(long, string)>();
        while (table.Read())
        {
            rows.Add((table.Line, table.Text(1)));
        }

        Assert.Equal([(4, "a \"b\",\r\nc"), (7, "5\" wheel"), (8, "")], rows);
        Assert.Equal((3, 1), (table.HeaderLine, table.EmptyRows));
    }

    [Theory]
    [InlineData("solver,scheme\nkinetic,local\nkinetic,look-ahead\n", "solver scheme")]
    [InlineData("solver\nkinetic\n", "solver")]
    [InlineData("My cases\nsolver;p\nkinetic;0,5\n", "solver p")]
    [InlineData("gap, m;speed, m/s\n1,5;2,5\n", "gap, m speed, m/s")]
    [InlineData("A title\n1 2.5 3\n4 5 6\n", "1 2 3")]
    [InlineData("1,5;2,5\n3,5;4,5\n", "1 2")]
    [InlineData("s,m\nt,s\n1,2\n3,4\n", "t s")]
    [InlineData("1.5\nNA\n2\n", "1")]
    public void The_header_is_told_from_notes_and_from_rows(string text, string expected) =>
        Assert.Equal(expected, string.Join(' ', Open(text).Columns));

    [Fact]
    public void A_table_longer_than_the_buffer_is_read_whole()
    {
        string text = "s,v\r\n" + string.Concat(Enumerable.Range(0, 60_000).Select(i => $"{i},\"{i}.5\"\r\n"));
        Assert.Equal(Enumerable.Range(0, 60_000).SelectMany(i => new[] { i, i + 0.5 }), Numbers(text));
    }

    [Fact]
    public void Rows_and_columns_past_the_limits_are_refused()
    {
        string[] texts =
        [
            new('x', 400_000),
            "s,v\n1,2\n3," + new string('4', 100_001),
            string.Join(',', Enumerable.Repeat("s", 2001)),
        ];
        Assert.All(texts, text =>
            Assert.Contains("limit", Assert.Throws<BadInputException>(() => Numbers(text)).Message));
    }

    [Fact]
    public void Numbers_in_any_convention_are_read_back()
    {
        var number = Gen.Select(
            Gen.Int[-3_000_000, 3_000_000], Gen.Int[0, 4], (digits, places) => digits / Math.Pow(10, places));
        var tables = Gen.Select(number.Array[40], Gen.OneOf(',', ';', '\t'), Gen.Bool, Gen.OneOf("0.####", "#,0.####"));
        foreach (var (values, delimiter, comma, format) in tables.Array[200].Generate(new PCG(1, 2020), null, out _))
        {
            var culture = new NumberFormatInfo
            {
                NumberDecimalSeparator = comma ? "," : ".",
                NumberGroupSeparator = comma ? "." : ",",
            };
            var cells = values.Select(value => $"\"{value.ToString(format, culture)}\"");
            Assert.Equal(values,
                Numbers($"s{delimiter}v\n"
                    + string.Join('\n', cells.Chunk(2).Select(row => string.Join(delimiter, row)))));
        }
    }

    [Fact]
    public void Any_bytes_give_a_table_or_a_clear_refusal()
    {
        byte[] likely = [.. "sv0123456789,,;;..\t  \"\"\n\n\n\r#|-e"u8];
        var bytes = Gen.Frequency<byte>((40, Gen.OneOf(likely)), (1, Gen.Byte)).Array[0, 120];
        var mark = Gen.OneOf<byte[]>([], [], [], [0xff, 0xfe], [0xfe, 0xff], [0xef, 0xbb, 0xbf], [0xff, 0xfe, 0, 0]);
        var content = Gen.OneOf(bytes, bytes, Gen.Byte.Array[0, 200]);
        var input = Gen.Select(mark, content, (first, rest) => first.Concat(rest).ToArray());
        var random = new PCG(1, 2020);
        int read = 0;
        for (int i = 0; i < 4000; i++)
        {
            byte[] file = input.Generate(random, null, out _);
            var failure = Record.Exception(() => Numbers(new TableReader(new MemoryStream(file), "t.csv", IsKnown)));
            Assert.True(failure is null or BadInputException, $"{Convert.ToHexString(file)}: {failure}");
            if (failure is null)
            {
                read++;
            }
        }

        Assert.InRange(read, 400, 3600);
    }

    private static bool IsKnown(string name) => name is "s" or "v";

    private static TableReader Open(string text) =>
        new(new MemoryStream(Encoding.UTF8.GetBytes(text)), "t.csv", IsKnown);

    private static List<double> Numbers(string text) => Numbers(Open(text));

    private static List<double> Numbers(TableReader table)
    {
        var numbers = new List<double>();
        while (table.Read())
        {
            numbers.AddRange(table.Columns.Select((_, column) =>
                table.TryNumber(column, out double value) ? value : double.NaN));
        }

        return numbers;
    }
}
