using System.CommandLine;

namespace FtlOrleans.Client;

internal static partial class Cli
{
    static partial void AddInit(RootCommand root) => root.Add(new InitCommand());
}
