using System.Runtime.Versioning;

namespace FtlOrleans.Tests;

/// <summary><c>tests/run</c> on a machine that has nothing but a shell and a <c>dotnet</c> that only echoes.</summary>
[UnsupportedOSPlatform("windows")]
public sealed class TestScriptTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public async Task Without_its_tools_it_runs_the_tests_and_says_what_it_skipped()
    {
        var outcome = (await RunAsync()).Succeeded();

        Assert.Contains("FtlOrleans.Tests.dll -noLogo -class Some", outcome.Output);
        Assert.Contains("Skipped the tests that need: redis-server chromium kubectl openssl.", outcome.Error);
    }

    [Fact]
    public async Task Where_every_test_must_run_a_missing_tool_is_a_failure()
    {
        var outcome = await RunAsync(everything: "true");

        Assert.Equal((1, ""), (outcome.Code, outcome.Output));
        Assert.Contains("TEST_EVERYTHING=true", File.ReadAllText(Path.Combine(Scratch.Repository, ".ci", "run")));
    }

    private Task<Outcome> RunAsync(string everything = "")
    {
        Tools.RequireUnix();
        File.CreateSymbolicLink(scratch["dirname"], Tools.Require("dirname"));
        File.SetUnixFileMode(
            scratch[scratch.Write("dotnet", "#!/bin/sh\necho \"$@\"\n")],
            UnixFileMode.UserRead | UnixFileMode.UserExecute);
        scratch.Environment["PATH"] = scratch.Folder;
        scratch.Environment["TEST_EVERYTHING"] = everything;
        return scratch.StartProgram("sh", Path.Combine(Scratch.Repository, "tests", "run"), "-class", "Some").Ended();
    }
}
