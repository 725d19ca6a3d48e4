using System.Runtime.Versioning;

namespace FtlOrleans.Tests;

/// <summary><c>tests/run</c> on a machine that has nothing but a shell and a <c>dotnet</c> that only echoes.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class TestScriptTests : IDisposable
{
    private readonly Scratch scratch = new();

    public TestScriptTests() => scratch.Environment["TEST_EVERYTHING"] = "";

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Without_its_tools_it_runs_the_tests_and_says_what_it_skipped()
    {
        var outcome = (await RunAsync("-class", "Some")).Succeeded();

        Assert.Contains("FtlOrleans.Tests.dll -noLogo -class Some", outcome.Output);
        Assert.DoesNotContain("Precompile", outcome.Output);
        Assert.Matches(@"Skipped the tests that need: redis-server chromium kubectl openssl[ \w-]*\.", outcome.Error);
    }

    [Fact]
    public async Task Where_every_test_must_run_a_missing_tool_is_a_failure()
    {
        scratch.Environment["TEST_EVERYTHING"] = "true";

        var outcome = await RunAsync();

        Assert.Equal((1, ""), (outcome.Code, outcome.Output));
        Assert.Contains("TEST_EVERYTHING=true", File.ReadAllText(Path.Combine(Scratch.Repository, ".ci", "run")));
    }

    [Theory]
    [InlineData("Precompile", 0)]
    [InlineData("-trait OnlyComputes", 1)]
    [InlineData("-trait- OnlyComputes", 1)]
    public async Task A_whole_run_fails_with_either_half_of_the_tests_and_needs_no_precompiler(string failing, int code)
    {
        scratch.Environment["FAILING"] = failing;

        var outcome = await RunAsync();

        Assert.Equal(code, outcome.Code);
        Assert.Contains("-noLogo -trait OnlyComputes=true\n", outcome.Output);
        Assert.Contains("-noLogo -trait- OnlyComputes=true\n", outcome.Output);
        Assert.Equal(code == 0, outcome.Error.Contains("could not be precompiled"));
    }

    [Fact]
    public async Task A_failed_build_runs_no_test()
    {
        scratch.Environment["FAILING"] = "build -c";

        var outcome = await RunAsync();

        Assert.Equal(1, outcome.Code);
        Assert.DoesNotContain("FtlOrleans.Tests.dll", outcome.Output);
    }

    private Task<Outcome> RunAsync(params string[] args)
    {
        const string Dotnet = """
            #!/bin/sh
            echo "$@"
            case "$*" in *"${FAILING:-nothing}"*) exit 1 ;; esac
            """;
        Tools.RequireUnix();
        File.CreateSymbolicLink(scratch["dirname"], Tools.Require("dirname"));
        File.CreateSymbolicLink(scratch["nice"], Tools.Require("nice"));
        File.SetUnixFileMode(
            scratch[scratch.Write("dotnet", Dotnet)], UnixFileMode.UserRead | UnixFileMode.UserExecute);
        scratch.Environment["PATH"] = scratch.Folder;
        return scratch.StartProgram("sh", [Path.Combine(Scratch.Repository, "tests", "run"), .. args]).Ended();
    }
}
