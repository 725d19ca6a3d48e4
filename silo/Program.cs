using System.Reflection;

// `dotnet FtlOrleans.Silo.dll ARGS` is the entry point of release 0.1.0's image, and deployments may name it.
// It runs `ftl silo ARGS`. The command references this project, so it is found by its file.
string command = Path.Combine(AppContext.BaseDirectory, "ftl.dll");
if (!File.Exists(command))
{
    Console.Error.WriteLine($"{command} is missing. Start a silo with 'ftl silo'.");
    return 1;
}

string[] arguments = ["silo", .. args];
return (int)Assembly.LoadFrom(command).EntryPoint!.Invoke(null, [arguments])!;
