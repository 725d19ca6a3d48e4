namespace FtlOrleans.Tests;

/// <summary>The script with which CI checks the length of lines.</summary>
public sealed class LineLengthTests : IDisposable
{
    private readonly Scratch scratch = new();

    [Theory]
    [InlineData("C")]
    [InlineData("C.UTF-8")]
    public async Task The_check_counts_characters_and_lists_each_place(string locale)
    {
        string script = Path.Combine(Scratch.Repository, ".ci", "check-line-length");
        scratch.Environment["LC_ALL"] = locale;
        scratch.Write("Full.cs", new string('ρ', 119) + "−\n");
        scratch.Write("prose.md", new string('x', 200));
        (await scratch.StartProgram("sh", script, ".").Ended()).Succeeded();

        scratch.Write("Too long.cs", "\n" + new string('ρ', 121));
        var outcome = await scratch.StartProgram("sh", script, ".").Ended();

        Assert.Equal((1, "Too long.cs:2: 121 characters, and the limit is 120\n"), (outcome.Code, outcome.Output));
    }

    public void Dispose() => scratch.Dispose();
}
