namespace FtlOrleans.Tests;

/// <summary>The programs that some tests need. A test that lacks one is skipped, and says so.</summary>
internal static class Tools
{
    /// <summary>Names tools that count as missing, for a run of the tests that need none of them.</summary>
    private const string WithoutVariable = "TEST_WITHOUT";

    public static bool Has(string tool) => Find(tool) is not null;

    /// <summary>The tool's path. If it is missing, the test is skipped.</summary>
    public static string Require(string tool)
    {
        string path = Find(tool);
        Assert.SkipWhen(path is null, $"It needs {tool}.");
        return path;
    }

    /// <summary>For signals, limits and the other things that a test sets up with <c>sh</c>.</summary>
    public static void RequireUnix() => Assert.SkipWhen(OperatingSystem.IsWindows(), "It needs a Unix shell.");

    private static string Find(string tool)
    {
        if ((Environment.GetEnvironmentVariable(WithoutVariable) ?? "").Split(' ').Contains(tool))
        {
            return null;
        }

        string file = OperatingSystem.IsWindows() ? tool + ".exe" : tool;
        return Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, file))
            .FirstOrDefault(File.Exists);
    }
}
