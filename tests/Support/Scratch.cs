namespace FtlOrleans.Tests;

/// <summary>A temporary folder in which real <c>ftl</c> processes run. Disposing ends them and removes it.</summary>
internal sealed class Scratch : IDisposable
{
    private readonly List<Child> children = [];

    public static string Repository { get; } = FindRepository();

    public static string FtlAssembly { get; } = Path.Combine(AppContext.BaseDirectory, "ftl.dll");

    public string Folder { get; } = Directory.CreateTempSubdirectory("ftl-test-").FullName;

    /// <summary>Variables for the processes started from now on.</summary>
    public Dictionary<string, string> Environment { get; } = [];

    public string this[string name] => Path.Combine(Folder, name);

    /// <summary>Writes a file and returns its name.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(this[name], text);
        return name;
    }

    public Child Start(params string[] args) => StartProgram("dotnet", [FtlAssembly, .. args]);

    /// <summary>
    /// Starts <c>ftl</c> as a terminal does. A child would otherwise ignore INT where the tests run in a script's
    /// background, and HUP where they run under nohup.
    /// </summary>
    public Child StartInForeground(params string[] args)
    {
        const string ResetSignals = "$SIG{INT} = $SIG{HUP} = 'DEFAULT'; exec @ARGV";
        Tools.RequireUnix();
        return StartProgram(Tools.Require("perl"), ["-e", ResetSignals, "dotnet", FtlAssembly, .. args]);
    }

    public Child StartProgram(string program, params string[] args)
    {
        if (program == "sh")
        {
            Tools.RequireUnix();
        }

        var child = new Child(program, args, Folder, Environment);
        children.Add(child);
        return child;
    }

    /// <summary>Runs <c>ftl</c> to its end.</summary>
    public Task<Outcome> Ftl(params string[] args) => Start(args).Ended();

    /// <summary>Runs <c>ftl</c>, and fails the test unless it exits with 0.</summary>
    public async Task<Outcome> Succeed(params string[] args) => (await Ftl(args)).Succeeded();

    public void Dispose()
    {
        children.ForEach(child => child.Dispose());
        Directory.Delete(Folder, recursive: true);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "FtlOrleans.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
