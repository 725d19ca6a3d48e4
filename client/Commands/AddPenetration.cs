using System.CommandLine;

namespace FtlOrleans.Client;

internal static partial class Cli
{
    static partial void AddPenetration(RootCommand root) => root.Add(new PenetrationCommand());
}
