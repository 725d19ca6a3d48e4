namespace FtlOrleans.Tests;

/// <summary>The solution's packages, packed once from the build under test.</summary>
public sealed class Packages : IAsyncLifetime
{
    private readonly Scratch scratch = new();

    public static string Configuration { get; } = new DirectoryInfo(AppContext.BaseDirectory).Parent.Name;

    public string Folder => scratch["packages"];

    public async ValueTask InitializeAsync()
    {
        string solution = Path.Combine(Scratch.Repository, "FtlOrleans.sln");
        string[] pack =
            ["pack", solution, "-c", Configuration, "--no-build", "-o", Folder, "--disable-build-servers", "-m:1"];
        (await scratch.StartProgram("dotnet", pack).Ended()).Succeeded();
    }

    public ValueTask DisposeAsync()
    {
        scratch.Dispose();
        return ValueTask.CompletedTask;
    }
}
