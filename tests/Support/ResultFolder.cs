using System.Text.Json;
using FtlOrleans.Reports;

namespace FtlOrleans.Tests;

/// <summary>Compares the tables in result folders.</summary>
internal static class ResultFolder
{
    private static readonly string[] Tables = ResultFiles.Names(TableFormat.Csv)[..4];

    /// <summary>Writes a spec's results from the plain loop, and returns the folder.</summary>
    public static async Task<string> FromPlainLoop(string spec, string folder)
    {
        await ResultFiles.WriteAsync(PlainLoop.Data(spec), OutputFolder.Open(folder), TableFormat.Csv, Wait.Token);
        return folder;
    }

    public static void AssertSameTables(string expected, string actual) => Assert.All(Tables, table =>
        Assert.Equal(File.ReadAllText(Path.Combine(expected, table)), File.ReadAllText(Path.Combine(actual, table))));

    public static JsonElement Manifest(string folder) =>
        JsonElement.Parse(File.ReadAllText(Path.Combine(folder, "manifest.json")));

    public static (int Computed, int Reused, int Failed) Runs(string folder)
    {
        var runs = Manifest(folder).GetProperty("runs");
        int Count(string name) => runs.GetProperty(name).GetInt32();
        return (Count("computed"), Count("reused"), Count("failed"));
    }
}
