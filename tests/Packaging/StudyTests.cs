using System.Net;
using System.Text.RegularExpressions;

namespace FtlOrleans.Tests;

/// <summary>Runs docs/study.md, and compares what it shows. In its output, … stands for the rest of a line.</summary>
public sealed partial class StudyTests : IDisposable
{
    private static readonly string Docs = Path.Combine(Scratch.Repository, "docs");
    private static readonly string Page = File.ReadAllText(Path.Combine(Docs, "study.md")).ReplaceLineEndings("\n");

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task The_commands_give_the_output_the_figures_and_the_sentence_that_the_page_shows()
    {
        scratch.Write("queue.yaml", Blocks("yaml").Single().Code);

        Assert.Equal(3, Blocks("sh").Count);
        foreach (var (command, shown) in Blocks("sh"))
        {
            string[] words = [.. Word().Matches(command).Select(word => word.Value.Trim('\''))];
            Assert.Equal("ftl", words[0]);
            AssertShown(shown, await scratch.Succeed(words[1..]));
        }

        string report = WebUtility.HtmlDecode(File.ReadAllText(scratch["results/report.html"])).Replace('\u00a0', ' ');
        Assert.Contains(Page.Split('\n').Single(line => line.StartsWith("> "))[2..], report);
        Assert.All(Directory.GetFiles(Path.Combine(Docs, "images", "study")), figure => Assert.True(
            File.ReadAllText(figure) == File.ReadAllText(scratch[$"results/figures/{Path.GetFileName(figure)}"]),
            $"{figure} is out of date. Run the study, and copy it from results/figures."));
    }

    [Fact]
    public async Task The_notebook_prints_what_the_page_shows()
    {
        Tools.RequireUnix();
        string python = Tools.Require("python3");
        var import = await scratch.StartProgram(python, "-c", "import pandas").Ended();
        Assert.SkipUnless(import.Code == 0, "It needs pandas.");
        scratch.Write("ftl", $"#!/bin/sh\nexec dotnet '{Scratch.FtlAssembly}' \"$@\"\n");
        var (code, shown) = Blocks("python").Single();

        const string WithFtlOnPath = "chmod +x ftl && PATH=$PWD:$PATH \"$0\" -c \"$1\"";
        var notebook = scratch.StartProgram("sh", "-c", WithFtlOnPath, python, code);

        AssertShown(shown, (await notebook.Ended()).Succeeded());
    }

    private static void AssertShown(string shown, Outcome outcome) => Assert.Matches(
        $"^{Regex.Escape(shown).Replace("…", ".*")}$", (outcome.Output + outcome.Error).ReplaceLineEndings("\n"));

    /// <summary>Each block of code in a language, with the text of the block that follows it.</summary>
    private static List<(string Code, string Next)> Blocks(string language)
    {
        var all = Fence().Matches(Page).Select(block => (Language: block.Groups[1].Value, Text: block.Groups[2].Value));
        return
        [
            .. all.Zip(all.Skip(1)).Where(pair => pair.First.Language == language)
                .Select(pair => (pair.First.Text, pair.Second.Text)),
        ];
    }

    [GeneratedRegex(@"^```(\w*)\n(.*?)^```$", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"'[^']*'|\S+")]
    private static partial Regex Word();
}
