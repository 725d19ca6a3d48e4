using System.CommandLine;

namespace FtlOrleans.Client;

internal static partial class Cli
{
    static partial void AddFit(RootCommand root) => root.Add(new FitCommand());
}
