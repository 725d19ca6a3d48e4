using System.Text;
using FtlOrleans.Contracts;
using FtlOrleans.Input;

namespace FtlOrleans.Tests;

public class TextFileTests
{
    private static string Decode(byte[] bytes) => new TextFile(new MemoryStream(bytes), "f").ReadAll(1 << 20);

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16le")]
    [InlineData("utf-16be")]
    [InlineData("utf-32le")]
    [InlineData("utf-32be")]
    public void Unicode_is_read_with_or_without_a_mark_and_across_buffers(string name)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (string text in new[] { "p: 1", string.Concat(Enumerable.Repeat("Straße 🚗,μ\n", 9000)) })
        {
            Assert.Equal(text, Decode(encoding.GetBytes(text)));
            Assert.Equal(text, Decode([.. encoding.Preamble, .. encoding.GetBytes(text)]));
        }
    }

    [Fact]
    public void Stray_legacy_bytes_are_read_as_Windows_1252() =>
        Assert.Equal("μ,Straße,€,é", Decode([.. "μ,Stra"u8, 0xdf, .. "e,"u8, 0x80, .. ","u8, 0xe9]));

    [Theory]
    [InlineData("504b03041400", "workbook")]
    [InlineData("1f8b0800", "compressed")]
    [InlineData("89504e470d0a1a0a0000000d49484452", "not a text file")]
    public void A_binary_file_is_named_for_what_it_is(string hex, string expected) =>
        Assert.Contains(expected, Assert.Throws<BadInputException>(() => Decode(Convert.FromHexString(hex))).Message);

    [Fact]
    public void A_file_past_the_limit_is_refused_before_it_is_all_read()
    {
        var stream = new MemoryStream(Encoding.UTF8.GetBytes(new string('a', 1 << 20)));
        var refusal = Assert.Throws<BadInputException>(() => new TextFile(stream, "f").ReadAll(1000));
        Assert.Contains("limit of 1,000 bytes", refusal.Message);
        Assert.True(stream.Position < stream.Length / 2);
    }
}
